#include <utility>

#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// The league's automatic referees allow this for measuring errors.
constexpr double speeding_time = 0.3;  // s

/// A robot drives too fast in a stop. Each is reported at most once until play resumes.
class SpeedInStop {
 public:
  void operator()(const RuleInput& input, Events& events) {
    robots_.resize(input.world.bodies.size());
    if (is_live(input.match.play)) {
      if (std::exchange(stopped_, false)) std::ranges::fill(robots_, Record{});
      return;
    }
    stopped_ = true;

    const bool counts =
        input.match.play == Play::Stop && input.play_lasted(input.rules.times.grace);
    for (const BodyId robot : input.players) {
      Record& record = robots_[robot];
      const double speed = input.present(robot) ? length(input.now.bodies[robot].velocity) : 0.0;
      const bool too_fast = counts && speed > input.rules.limits.stop_speed + speed_slack;
      if (record.speeding.update(input, too_fast) < speeding_time - clock_slack) continue;
      if (std::exchange(record.reported, true)) continue;
      events.push_back(
          input.event(EventType::BotTooFastInStop, robot, input.position(robot), speed));
    }
  }

  void persist(Archive& archive) { archive(robots_, stopped_); }

 private:
  /// A robot that is told to drive at the limit is not reported for rounding.
  static constexpr double speed_slack = 1e-6;  // m/s

  struct Record {
    ConditionTimer speeding;
    bool reported = false;
  };

  std::vector<Record> robots_;  // by body
  bool stopped_ = false;
};

}  // namespace

Rule speed_in_stop_rule() {
  return {.check = SpeedInStop{},
          .consequences = {{.event = EventType::BotTooFastInStop, .optional = true}}};
}

}  // namespace omnipitch
