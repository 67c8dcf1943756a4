#include <utility>

#include "omnipitch/server/referee/model/restart_positions.h"
#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// A robot stays too near the line along which the opponents are placing the ball.
class PlacementInterference {
 public:
  void operator()(const RuleInput& input, Events& events) {
    in_the_way_.resize(input.world.bodies.size());
    const MatchState& match = input.match;
    if (match.play != Play::BallPlacement) return;
    if (std::exchange(placement_, match.play_count) != match.play_count) {
      std::ranges::fill(in_the_way_, ConditionTimer{});
    }

    const RestartPositions positions(input, match.play, match.team, *match.spot);
    for (const BodyId robot : input.players) {
      const double seconds = in_the_way_[robot].update(input, positions.is_wrong(robot));
      if (seconds < input.rules.times.grace - clock_slack) continue;
      if (!cooldown_.allows(input, input.team_of(robot))) continue;

      const Vec2 position = input.position(robot);
      const double gap = match.limits.ball_distance - positions.shortfall(robot, position);
      events.push_back(input.event(EventType::BotInterferedPlacement, robot, position, gap));
    }
  }

  void persist(Archive& archive) { archive(in_the_way_, placement_, cooldown_); }

 private:
  std::vector<ConditionTimer> in_the_way_;  // by body
  std::uint32_t placement_ = 0;             // its `play_count`
  Cooldown cooldown_;
};

}  // namespace

Rule placement_interference_rule() {
  return {.check = PlacementInterference{},
          .consequences = {{.event = EventType::BotInterferedPlacement, .optional = true}}};
}

}  // namespace omnipitch
