#include "omnipitch/server/referee/referee.h"

#include "omnipitch/core/error.h"
#include "omnipitch/server/referee/rules/rule_table.h"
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
    found_.reserve(world.bodies.size());
    output_.events.reserve(world.bodies.size());
    output_.placements.reserve(2 * world.bodies.size());
    for (const Rule& rule : all_rules()) checks_.push_back(rule.check);
  }

  [[nodiscard]] const MatchState& state() const { return machine_.state(); }

  [[nodiscard]] std::optional<std::string> find_refusal(const RefereeRequest& request,
                                                        const Scene& now) const {
    return machine_.find_refusal(request, world_, now);
  }
  void grant(const RefereeRequest& request) { machine_.grant(request, world_); }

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
    for (const RuleCheck& check : checks_) {
      found_.clear();
      check(input, found_);
      for (const Event& event : found_) machine_.report(event, input);
    }
    machine_.advance(input);
    return output_;
  }

  void persist(Archive& archive) { archive(now_, ball_, checks_, placer_, machine_); }

 private:
  const World& world_;
  RuleSet rules_;
  std::vector<BodyId> players_;
  Scene before_;
  Scene now_;
  BallHistory ball_;
  Events found_;
  RefereeOutput output_;
  std::vector<RuleCheck> checks_;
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
  // Reserved at the first tick, so that later ones do not allocate.
  output.events.reserve(decided.events.capacity());
  output.placements.reserve(decided.placements.capacity());
  output = decided;
}

std::optional<std::string> Referee::find_refusal(const RefereeRequest& request,
                                                 const Scene& now) const {
  return impl_->find_refusal(request, now);
}

void Referee::grant(const RefereeRequest& request) { impl_->grant(request); }

const MatchState& Referee::state() const { return impl_->state(); }

void Referee::persist(Archive& archive) { archive(*impl_); }

}  // namespace omnipitch
