#include "omnipitch/server/referee/model/restart_positions.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

/// Generous, since a defender's step decides a goal.
constexpr double encroachment_tolerance = 0.05;  // m

Event failed_penalty(const Moment& moment) {
  return moment.event(EventType::PenaltyKickFailed, moment.match.team, moment.ball.position);
}

/// The keeper stops the ball or turns it by a right angle or more, or the time is up.
void call_penalty_saved(const Moment& moment, Events& events) {
  if (moment.match.play != Play::Penalty) return;

  const std::vector<Touch>& touches = moment.ball.touches;
  const auto save = std::ranges::find(touches, opponent_of(moment.match.team), &Touch::team);
  const Vec2 came = moment.before.bodies[*moment.world.ball].velocity;
  const bool turned = dot(came, moment.ball_state().velocity) <= 0.0 || moment.ball_at_rest();
  const bool saved = save != touches.end() && turned;
  if (!saved && !moment.overdue()) return;

  Event miss = failed_penalty(moment);
  if (saved) miss.other = save->robot;
  events.push_back(miss);
}

/// The ball goes backwards, away from the goal.
class PenaltyRetreat {
 public:
  void operator()(const Moment& moment, Events& events) {
    if (moment.match.play != Play::Penalty) {
      farthest_ = -unlimited;
      return;
    }
    const double advance = attack_sign(moment.match.team) * moment.ball.position.x;
    farthest_ = std::max(farthest_, advance);
    if (farthest_ - advance > moment.rules.limits.in_play_distance) {
      events.push_back(failed_penalty(moment));
    }
  }

 private:
  double farthest_ = -unlimited;  // m towards the goal
};

/// The keeper leaves its line before the ball has moved, or a third robot comes up.
/// The penalty goes against the offender's team.
void call_encroachment(const Moment& moment, Events& events) {
  const MatchState& match = moment.match;
  if (match.play != Play::Penalty) return;

  // The taker cannot catch the others out by nudging the ball back towards them.
  const bool advanced = attack_sign(match.team) * (moment.ball.position.x - match.spot->x) > 0.0;
  const Positions positions(moment, Play::PreparePenalty, match.team,
                            advanced ? moment.ball.position : *match.spot);
  for (const BodyId robot : moment.players) {
    if (match.ball_in_play && positions.faces_penalty(robot)) continue;
    if (!positions.is_wrong(robot, encroachment_tolerance)) continue;

    Event outcome = failed_penalty(moment);
    if (moment.team_of(robot) != match.team) outcome.type = EventType::Goal;
    outcome.other = robot;
    events.push_back(outcome);
    return;
  }
}

}  // namespace

void add_penalty_calls(std::vector<Call>& calls) {
  calls.emplace_back(call_penalty_saved);
  calls.emplace_back(PenaltyRetreat{});
  calls.emplace_back(call_encroachment);
}

}  // namespace omnipitch
