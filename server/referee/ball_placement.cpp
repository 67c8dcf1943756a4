#include "omnipitch/server/referee/ball_placement.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

constexpr double working_room = 0.2;  // m that a robot needs between the ball and a wall

}  // namespace

bool needs_no_placing(const RuleInput& input, Vec2 spot) {
  const RuleSet& rules = input.rules;
  const Vec2 ball = input.ball.position;
  const Vec2 corner = rules.pitch.corner();
  const double area_gap = gap_to_defence_area(rules.pitch, half_owner(ball), ball);
  return input.ball_at_rest() && distance(ball, spot) < rules.spots.near_enough &&
         std::abs(ball.x) < corner.x && std::abs(ball.y) < corner.y &&
         area_gap >= rules.limits.ball_distance + rules.limits.defence_distance;
}

bool robots_can_reach_ball(const RuleInput& input) {
  const Pitch& pitch = input.rules.pitch;
  const Vec2 ball{std::abs(input.ball.position.x), std::abs(input.ball.position.y)};
  const Vec2 to_walls = pitch.outer_corner() - ball;
  const bool in_corner = to_walls.x < working_room && to_walls.y < working_room;
  const bool at_goal = ball.x > pitch.length / 2 && ball.y < pitch.goal_width / 2 + working_room;
  return input.ball_state().present && !in_corner && !at_goal;
}

void count_placement(TeamState& team, const RuleSet& rules, bool succeeded) {
  if (!succeeded) {
    ++team.placement_failures;
  } else if (team.placement_failures > 0) {
    --team.placement_failures;
  }
  team.can_place_ball = team.placement_failures < rules.max_placement_failures;
}

}  // namespace omnipitch
