#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/model/restart_positions.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

/// Generous, since a defender's step decides a goal.
constexpr double encroachment_tolerance = 0.05;  // m

Event failed_penalty(const RuleInput& input) {
  return input.event(EventType::PenaltyKickFailed, input.match.team, input.ball.position);
}

/// The keeper stops the ball or turns it by a right angle or more, or the time is up.
void check_penalty_saved(const RuleInput& input, Events& events) {
  if (input.match.play != Play::Penalty) return;

  const std::vector<Touch>& touches = input.ball.touches;
  const auto save = std::ranges::find(touches, opponent_of(input.match.team), &Touch::team);
  const Vec2 came = input.before.bodies[*input.world.ball].velocity;
  const bool turned = dot(came, input.ball_state().velocity) <= 0.0 || input.ball_at_rest();
  const bool saved = save != touches.end() && turned;
  if (!saved && !input.overdue()) return;

  Event miss = failed_penalty(input);
  if (saved) miss.other = save->robot;
  events.push_back(miss);
}

/// The ball goes backwards, away from the goal.
class PenaltyRetreat {
 public:
  void operator()(const RuleInput& input, Events& events) {
    if (input.match.play != Play::Penalty) {
      farthest_ = -unlimited;
      return;
    }
    const double advance = attack_sign(input.match.team) * input.ball.position.x;
    farthest_ = std::max(farthest_, advance);
    if (farthest_ - advance > input.rules.limits.in_play_distance) {
      events.push_back(failed_penalty(input));
    }
  }

  void persist(Archive& archive) { archive(farthest_); }

 private:
  double farthest_ = -unlimited;  // m towards the goal
};

/// The keeper leaves its line before the ball has moved, or a third robot comes up.
/// The penalty goes against the offender's team.
void check_encroachment(const RuleInput& input, Events& events) {
  const MatchState& match = input.match;
  if (match.play != Play::Penalty) return;

  // The taker cannot catch the others out by nudging the ball back towards them.
  const bool advanced = attack_sign(match.team) * (input.ball.position.x - match.spot->x) > 0.0;
  const RestartPositions positions(input, Play::PreparePenalty, match.team,
                                   advanced ? input.ball.position : *match.spot);
  for (const BodyId robot : input.players) {
    if (match.ball_in_play && positions.faces_penalty(robot)) continue;
    if (!positions.is_wrong(robot, encroachment_tolerance)) continue;

    Event outcome = failed_penalty(input);
    if (input.team_of(robot) != match.team) outcome.type = EventType::Goal;
    outcome.other = robot;
    events.push_back(outcome);
    return;
  }
}

Restart goal_kick_for_defenders(const Event& event, const RuleInput& input) {
  const Vec2 spot = goal_kick_spot(input.rules, opponent_of(event.team), event.position.y);
  return free_kick_against(event.team, spot, input.rules);
}

}  // namespace

Rule penalty_saved_rule() {
  return {.check = check_penalty_saved,
          .consequences = {
              {.event = EventType::PenaltyKickFailed, .restart = goal_kick_for_defenders}}};
}

Rule penalty_retreat_rule() { return {.check = PenaltyRetreat{}}; }

Rule encroachment_rule() { return {.check = check_encroachment}; }

}  // namespace omnipitch
