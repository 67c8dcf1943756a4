#include "omnipitch/server/referee/model/restart.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

/// A force start, where no team is to blame.
Restart free_kick_against(Team team, Vec2 where, const RuleSet& rules) {
  return {.play = team == Team::None ? Play::Running : Play::FreeKick,
          .team = opponent_of(team),
          .spot = legal_spot(rules, where)};
}

Restart after_ball_out(const Event& event, const RuleInput& input) {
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

}  // namespace

Restart kickoff_for(Team team) { return {.play = Play::PrepareKickoff, .team = team}; }

Restart penalty_for(Team team, const RuleSet& rules) {
  return {.play = Play::PreparePenalty, .team = team, .spot = penalty_mark(rules, team)};
}

std::optional<Restart> restart_after(const Event& event, const RuleInput& input) {
  const RuleSet& rules = input.rules;
  const Team opponents = opponent_of(event.team);
  switch (event.type) {
    case EventType::Goal: return kickoff_for(opponents);
    case EventType::DefenderInDefenseArea: return penalty_for(opponents, rules);

    case EventType::BallLeftFieldTouchLine:
    case EventType::BallLeftFieldGoalLine:
    case EventType::AimlessKick:
    case EventType::InvalidGoal: return after_ball_out(event, input);

    case EventType::AttackerDoubleTouchedBall:
    case EventType::BotDribbledBallTooFar:
    case EventType::KeeperHeldBall: return free_kick_against(event.team, event.origin, rules);

    case EventType::AttackerTooCloseToDefenseArea:
      return free_kick_against(event.team, input.match.spot.value_or(event.position), rules);

    case EventType::PenaltyKickFailed:
      return free_kick_against(event.team, goal_kick_spot(rules, opponents, event.position.y),
                               rules);

    case EventType::NoProgressInGame:
    case EventType::TooManyRobots: return free_kick_against(Team::None, event.position, rules);

    default: return std::nullopt;
  }
}

}  // namespace omnipitch
