#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {
namespace {

constexpr double resting_speed = 0.05;  // m/s; above a tracker's noise

}  // namespace

std::uint32_t RuleInput::robots_on_field(Team team) const {
  return static_cast<std::uint32_t>(std::ranges::count_if(
      players, [&](BodyId robot) { return team_of(robot) == team && present(robot); }));
}

std::optional<BodyId> RuleInput::nearest_robot(Team team, Vec2 point) const {
  std::optional<BodyId> nearest;
  for (const BodyId robot : players) {
    if (team_of(robot) != team || !present(robot)) continue;
    if (!nearest || gap(robot, point) < gap(*nearest, point)) nearest = robot;
  }
  return nearest;
}

bool RuleInput::ball_at_rest() const {
  return ball_state().present && length(ball_state().velocity) < resting_speed &&
         now.ball_motion.height < world.ball_spec.radius;
}

Event RuleInput::event(EventType type, Team team, Vec2 where, double value) const {
  return {.time = time(),
          .type = type,
          .team = team,
          .position = where,
          .origin = where,
          .value = value};
}

Event RuleInput::event(EventType type, BodyId robot, Vec2 where, double value) const {
  Event made = event(type, team_of(robot), where, value);
  made.robot = robot;
  return made;
}

}  // namespace omnipitch
