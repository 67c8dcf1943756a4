#include "omnipitch/server/referee/referee.h"

#include "omnipitch/core/error.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {

class Referee::Impl {
 public:
  Impl(const World& world, RuleSet rules, std::uint64_t seed)
      : world_(world),
        rules_(std::move(rules)),
        players_(players_of(world)),
        placer_(now_, output_.placements),
        machine_(rules_, placer_, output_.events, seed) {
    if (!world.ball) throw InputError("a match needs a ball");
    ball_.touches.reserve(world.bodies.size());
    called_.reserve(world.bodies.size());
    output_.events.reserve(world.bodies.size());
    output_.placements.reserve(2 * world.bodies.size());

    // Each call takes effect before the next looks. So a foul that lets play go on can spoil a
    // goal in the same tick, and of two reasons to stop play the earlier in this list counts.
    add_robot_calls(calls_);
    add_touch_calls(calls_);
    add_line_calls(calls_);
    add_penalty_calls(calls_);
    add_stall_calls(calls_);
    add_stoppage_calls(calls_, world);
  }

  [[nodiscard]] const MatchState& state() const { return machine_.state(); }

  const RefereeOutput& judge(const Snapshot& snapshot) {
    output_.events.clear();
    output_.placements.clear();
    if (state().stage == Stage::Finished) return output_;

    std::swap(before_, now_);
    now_ = snapshot.scene;
    if (before_.bodies.empty()) before_ = now_;
    ball_.update(world_, state().play, before_, snapshot);

    const RuleInput input{.world = world_,
                          .rules = rules_,
                          .players = players_,
                          .match = state(),
                          .before = before_,
                          .now = now_,
                          .contacts = snapshot.contacts,
                          .ball = ball_,
                          .last_foul = machine_.last_foul()};
    machine_.run_clocks(input);
    for (const Call& call : calls_) {
      called_.clear();
      call(input, called_);
      for (const Event& event : called_) machine_.report(event, input);
    }
    machine_.advance(input);
    return output_;
  }

 private:
  const World& world_;
  RuleSet rules_;
  std::vector<BodyId> players_;
  Scene before_;
  Scene now_;
  BallHistory ball_;
  Events called_;
  RefereeOutput output_;
  std::vector<Call> calls_;
  Placer placer_;
  MatchStateMachine machine_;
};

Referee::Referee(const World& world, const RuleSet& rules, std::uint64_t seed)
    : impl_(std::make_unique<Impl>(world, rules, seed)) {}

Referee::Referee(Referee&& other) noexcept = default;
Referee& Referee::operator=(Referee&& other) noexcept = default;
Referee::~Referee() = default;

void Referee::judge(const Snapshot& snapshot, RefereeOutput& output) {
  const RefereeOutput& decided = impl_->judge(snapshot);
  // With its room made at the first tick, an eventful one allocates nothing.
  output.events.reserve(decided.events.capacity());
  output.placements.reserve(decided.placements.capacity());
  output = decided;
}

const MatchState& Referee::state() const { return impl_->state(); }

}  // namespace omnipitch
