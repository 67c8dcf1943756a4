#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {
namespace {

class Wander final : public Agent {
 public:
  explicit Wander(const Briefing& briefing)
      : spec_(briefing.world.spec_of(briefing.own.front().id)),
        period_(find_number(briefing.params, "period").value_or(1.0)),
        random_(briefing.seed) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    if (seen.time >= next_change_) {
      command_ = draw();
      next_change_ = (std::floor(seen.time / period_) + 1) * period_;
    }
    commands.front() = command_;
  }

  void persist(Archive& archive) override { archive(random_, next_change_, command_); }

 private:
  Command draw() {
    // The square root spreads the draws evenly over the disc of velocities.
    const double speed = spec_.limits.max_speed * std::sqrt(random_.uniform(0.0, 1.0));
    const Vec2 velocity = random_.any_direction() * speed;
    if (!spec_.is_differential()) return {.velocity = velocity};
    return {.mode = CommandMode::Local,
            .velocity = {speed, 0.0},
            .omega = angle_of(velocity) / period_};
  }

  const RobotSpec& spec_;
  double period_;  // s
  Random random_;
  double next_change_ = 0.0;  // s
  Command command_;
};

}  // namespace

/// A new random velocity each second. It avoids nothing: it is a load for the physics.
AgentType wander_planner() {
  return {.name = "wander",
          .summary = "a new random velocity each second",
          .params = {{.name = "period",
                      .help = "s between changes (1)",
                      .range = Range{.low = 1e-3, .high = 1e3}.in(Unit::Seconds).usually(0, 30)}},
          .make = [](const Briefing& briefing) { return std::make_unique<Wander>(briefing); },
          .ignored_keys = {"goal", "target", "patrol", "arrive_in"}};
}

}  // namespace omnipitch
