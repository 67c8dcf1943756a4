#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double foul_spoils_goal_for = 2.0;  // s

/// An event where the ball left the field, in the name of the last to touch it, if any did.
Event exit_event(const Moment& moment, EventType type) {
  const Vec2 where = moment.ball.exit->position;
  const std::optional<LastTouch>& last = moment.ball.last_touch;
  if (!last) return moment.event(type, Team::None, where);

  Event event = moment.event(type, last->robot, where);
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
void call_boundary_crossing(const Moment& moment, Events& events) {
  const BallWatch& ball = moment.ball;
  if (moment.match.play != Play::Running || !ball.exit || !ball.last_touch) return;
  if (ball.exit->line == ExitLine::GoalMouth) return;

  const double height = height_at_boundary(moment.world, moment.now.ball(*moment.world.ball));
  if (height > moment.rules.wall_height) {
    events.push_back(exit_event(moment, EventType::BoundaryCrossing));
  }
}

/// The whole ball enters a goal. It counts unless the team that it would count for has too many
/// robots, has just fouled, or last played it high; a penalty may go in at any height.
void call_goal(const Moment& moment, Events& events) {
  const BallWatch& ball = moment.ball;
  if (!is_live(moment.match.play) || !ball.exit || ball.exit->line != ExitLine::GoalMouth) return;

  const Team scorer = opponent_of(half_owner(ball.exit->position));
  const bool low_enough = moment.match.play == Play::Penalty ||
                          ball.peak_height[scorer] <= moment.rules.goal_ball_height;
  const bool valid = low_enough && !moment.has_surplus(scorer) &&
                     moment.lasted(moment.last_foul[scorer], foul_spoils_goal_for);

  Event goal = exit_event(moment, valid ? EventType::Goal : EventType::InvalidGoal);
  goal.team = scorer;
  goal.value = ball.peak_height[scorer];
  events.push_back(goal);
}

/// Whether the ball went untouched from a team's own half over the opponents' goal line.
bool is_aimless(const Moment& moment) {
  const std::optional<LastTouch>& last = moment.ball.last_touch;
  return moment.rules.aimless_kick && last && last->play != Play::Kickoff &&
         last->play != Play::Penalty && half_owner(last->position) == last->team &&
         half_owner(moment.ball.exit->position) != last->team;
}

/// The whole ball leaves the field anywhere else.
void call_ball_out(const Moment& moment, Events& events) {
  if (!is_live(moment.match.play) || !moment.ball.exit) return;
  if (moment.ball.exit->line == ExitLine::TouchLine) {
    events.push_back(exit_event(moment, EventType::BallLeftFieldTouchLine));
  } else if (moment.ball.exit->line == ExitLine::GoalLine) {
    events.push_back(exit_event(
        moment, is_aimless(moment) ? EventType::AimlessKick : EventType::BallLeftFieldGoalLine));
  }
}

}  // namespace

void add_line_calls(std::vector<Call>& calls) {
  calls.emplace_back(call_boundary_crossing);
  calls.emplace_back(call_goal);
  calls.emplace_back(call_ball_out);
}

}  // namespace omnipitch
