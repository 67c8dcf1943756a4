#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double foul_voids_goal_for = 2.0;  // s

/// An event where the ball left the field, in the name of the last to touch it, if any did.
Event exit_event(const RuleInput& input, EventType type) {
  const Vec2 where = input.ball.exit->position;
  const std::optional<LastTouch>& last = input.ball.last_touch;
  if (!last) return input.event(type, Team::None, where);

  Event event = input.event(type, last->robot, where);
  event.origin = last->position;
  return event;
}

/// The ball's height as it will reach the boundary wall, in m.
double height_at_boundary(const World& world, const Ball& ball) {
  const auto seconds_to = [](double wall, double at, double speed) {
    return speed == 0.0 ? unlimited : (std::copysign(wall, speed) - at) / speed;
  };
  const Vec2 wall = world.pitch.outer_corner();
  const double seconds = std::min(seconds_to(wall.x, ball.position.x, ball.velocity.x),
                                  seconds_to(wall.y, ball.position.y, ball.velocity.y));
  if (seconds == unlimited) return 0.0;
  return advance(ball, world.ball_spec, std::max(0.0, seconds)).motion.height;
}

/// The ball leaves on a flight that clears the boundary. A simulated boundary has no top and the
/// ball is soon fetched, so this is judged from the flight as the ball crosses the line.
void call_boundary_crossing(const RuleInput& input, Events& events) {
  const BallHistory& ball = input.ball;
  if (input.match.play != Play::Running || !ball.exit || !ball.last_touch) return;
  if (ball.exit->line == ExitLine::GoalMouth) return;

  const double height = height_at_boundary(input.world, input.now.ball(*input.world.ball));
  if (height > input.rules.wall_height) {
    events.push_back(exit_event(input, EventType::BoundaryCrossing));
  }
}

/// The whole ball enters a goal. It counts unless the team that it would count for has too many
/// robots, has just fouled, or last played it high; a penalty may go in at any height.
void call_goal(const RuleInput& input, Events& events) {
  const BallHistory& ball = input.ball;
  if (!is_live(input.match.play) || !ball.exit || ball.exit->line != ExitLine::GoalMouth) return;

  const Team scorer = opponent_of(half_owner(ball.exit->position));
  const bool low_enough =
      input.match.play == Play::Penalty || ball.peak_height[scorer] <= input.rules.goal_ball_height;
  const bool valid = low_enough && !input.has_surplus(scorer) &&
                     input.lasted(input.last_foul[scorer], foul_voids_goal_for);

  Event goal = exit_event(input, valid ? EventType::Goal : EventType::InvalidGoal);
  goal.team = scorer;
  goal.value = ball.peak_height[scorer];
  events.push_back(goal);
}

/// Whether the ball went untouched from a team's own half over the opponents' goal line.
bool is_aimless(const RuleInput& input) {
  const std::optional<LastTouch>& last = input.ball.last_touch;
  return input.rules.aimless_kick && last && last->play != Play::Kickoff &&
         last->play != Play::Penalty && half_owner(last->position) == last->team &&
         half_owner(input.ball.exit->position) != last->team;
}

/// The whole ball leaves the field anywhere else.
void call_ball_out(const RuleInput& input, Events& events) {
  if (!is_live(input.match.play) || !input.ball.exit) return;
  if (input.ball.exit->line == ExitLine::TouchLine) {
    events.push_back(exit_event(input, EventType::BallLeftFieldTouchLine));
  } else if (input.ball.exit->line == ExitLine::GoalLine) {
    events.push_back(exit_event(
        input, is_aimless(input) ? EventType::AimlessKick : EventType::BallLeftFieldGoalLine));
  }
}

}  // namespace

void add_line_calls(std::vector<Call>& calls) {
  calls.emplace_back(call_boundary_crossing);
  calls.emplace_back(call_goal);
  calls.emplace_back(call_ball_out);
}

}  // namespace omnipitch
