#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double foul_voids_goal_for = 2.0;  // s

/// In m. A ball that would clear a boundary of this height is a foul.
constexpr RuleLimit wall_height{
    .key = "wall_height", .fallback = 0.1, .range = positive(1000).in(Unit::Metres).usually(0, 9)};
/// In m. A ball that flew higher does not score.
constexpr RuleLimit goal_ball_height{.key = "goal_ball_height",
                                     .fallback = 0.15,
                                     .range = positive(1000).in(Unit::Metres).usually(0, 9)};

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
void check_boundary_crossing(const RuleInput& input, Events& events) {
  const BallHistory& ball = input.ball;
  if (input.match.play != Play::Running || !ball.exit || !ball.last_touch) return;
  if (ball.exit->line == ExitLine::GoalMouth) return;

  const double height = height_at_boundary(input.world, input.now.ball(*input.world.ball));
  if (height > input.rules.limit(wall_height)) {
    events.push_back(exit_event(input, EventType::BoundaryCrossing));
  }
}

/// The whole ball enters a goal. It counts unless the team that it would count for has too many
/// robots, has just fouled, or last played it high; a penalty may go in at any height.
void check_goal(const RuleInput& input, Events& events) {
  const BallHistory& ball = input.ball;
  if (!is_live(input.match.play) || !ball.exit || ball.exit->line != ExitLine::GoalMouth) return;

  const Team scorer = opponent_of(half_owner(ball.exit->position));
  const bool low_enough = input.match.play == Play::Penalty ||
                          ball.peak_height[scorer] <= input.rules.limit(goal_ball_height);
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
void check_ball_out(const RuleInput& input, Events& events) {
  if (!is_live(input.match.play) || !input.ball.exit) return;
  if (input.ball.exit->line == ExitLine::TouchLine) {
    events.push_back(exit_event(input, EventType::BallLeftFieldTouchLine));
  } else if (input.ball.exit->line == ExitLine::GoalLine) {
    events.push_back(exit_event(
        input, is_aimless(input) ? EventType::AimlessKick : EventType::BallLeftFieldGoalLine));
  }
}

/// A throw-in, a goal kick or a corner, against the last team to touch the ball.
Restart ball_out_restart(const Event& event, const RuleInput& input) {
  const RuleSet& rules = input.rules;
  const Team last = event.robot ? input.team_of(*event.robot) : Team::None;
  const Vec2 exit = event.position;

  Vec2 spot = exit;
  if (event.type == EventType::AimlessKick) {
    spot = event.origin;
  } else if (event.type != EventType::BallLeftFieldTouchLine) {
    const Team defenders = half_owner(exit);
    spot = last == defenders ? corner_spot(rules, opponent_of(defenders), exit.y)
                             : goal_kick_spot(rules, defenders, exit.y);
  }
  Restart restart = free_kick_against(last, spot, rules);
  restart.after_ball_out = true;
  return restart;
}

Restart kickoff_after_goal(const Event& event, const RuleInput& /*input*/) {
  return kickoff_for(opponent_of(event.team));
}

}  // namespace

Rule boundary_crossing_rule() {
  return {.check = check_boundary_crossing,
          .consequences = {{.event = EventType::BoundaryCrossing, .optional = true}},
          .limits = {wall_height}};
}

Rule goal_rule() {
  return {.check = check_goal,
          .consequences = {{.event = EventType::Goal, .restart = kickoff_after_goal},
                           {.event = EventType::InvalidGoal, .restart = ball_out_restart}},
          .limits = {goal_ball_height}};
}

Rule ball_out_rule() {
  return {
      .check = check_ball_out,
      .consequences = {{.event = EventType::BallLeftFieldTouchLine, .restart = ball_out_restart},
                       {.event = EventType::BallLeftFieldGoalLine, .restart = ball_out_restart},
                       {.event = EventType::AimlessKick, .restart = ball_out_restart}}};
}

}  // namespace omnipitch
