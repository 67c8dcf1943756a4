#include "omnipitch/server/referee/referee.h"

#include "omnipitch/core/error.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {

class Referee::Official {
 public:
  Official(const World& world, Rules rules, std::uint64_t seed)
      : world_(world),
        rules_(std::move(rules)),
        players_(players_of(world)),
        steward_(now_, verdict_.placements),
        flow_(rules_, steward_, verdict_.events, seed) {
    if (!world.ball) throw InputError("a match needs a ball");
    ball_.touches.reserve(world.bodies.size());
    called_.reserve(world.bodies.size());
    verdict_.events.reserve(world.bodies.size());
    verdict_.placements.reserve(2 * world.bodies.size());

    // Each call takes effect before the next looks. So a foul that lets play go on can spoil a
    // goal in the same tick, and of two reasons to stop play the earlier in this list counts.
    add_robot_calls(calls_);
    add_touch_calls(calls_);
    add_line_calls(calls_);
    add_penalty_calls(calls_);
    add_stall_calls(calls_);
    add_stoppage_calls(calls_, world);
  }

  [[nodiscard]] const MatchState& state() const { return flow_.state(); }

  const Verdict& judge(const Snapshot& snapshot) {
    verdict_.events.clear();
    verdict_.placements.clear();
    if (state().stage == Stage::Finished) return verdict_;

    std::swap(before_, now_);
    now_ = snapshot.scene;
    if (before_.bodies.empty()) before_ = now_;
    ball_.follow(world_, state().play, before_, snapshot);

    const Moment moment{.world = world_,
                        .rules = rules_,
                        .players = players_,
                        .match = state(),
                        .before = before_,
                        .now = now_,
                        .contacts = snapshot.contacts,
                        .ball = ball_,
                        .last_foul = flow_.last_foul()};
    flow_.run_clocks(moment);
    for (const Call& call : calls_) {
      called_.clear();
      call(moment, called_);
      for (const Event& event : called_) flow_.report(event, moment);
    }
    flow_.advance(moment);
    return verdict_;
  }

 private:
  const World& world_;
  Rules rules_;
  std::vector<BodyId> players_;
  Scene before_;
  Scene now_;
  BallWatch ball_;
  Events called_;
  Verdict verdict_;
  std::vector<Call> calls_;
  Steward steward_;
  MatchFlow flow_;
};

Referee::Referee(const World& world, const Rules& rules, std::uint64_t seed)
    : official_(std::make_unique<Official>(world, rules, seed)) {}

Referee::Referee(Referee&& other) noexcept = default;
Referee& Referee::operator=(Referee&& other) noexcept = default;
Referee::~Referee() = default;

void Referee::judge(const Snapshot& snapshot, Verdict& verdict) {
  const Verdict& decided = official_->judge(snapshot);
  // With its room made at the first tick, an eventful one allocates nothing.
  verdict.events.reserve(decided.events.capacity());
  verdict.placements.reserve(decided.placements.capacity());
  verdict = decided;
}

const MatchState& Referee::state() const { return official_->state(); }

}  // namespace omnipitch
