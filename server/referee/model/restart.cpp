#include "omnipitch/server/referee/model/restart.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {

Restart kickoff_for(Team team) { return {.play = Play::PrepareKickoff, .team = team}; }

Restart penalty_for(Team team, const RuleSet& rules) {
  return {.play = Play::PreparePenalty, .team = team, .spot = penalty_mark(rules, team)};
}

Restart free_kick_against(Team team, Vec2 where, const RuleSet& rules) {
  return {.play = team == Team::None ? Play::Running : Play::FreeKick,
          .team = opponent_of(team),
          .spot = legal_spot(rules, where)};
}

Restart free_kick_at_origin(const Event& event, const RuleInput& input) {
  return free_kick_against(event.team, event.origin, input.rules);
}

Restart force_start(const Event& event, const RuleInput& input) {
  return free_kick_against(Team::None, event.position, input.rules);
}

Restart penalty_kick(const Event& event, const RuleInput& input) {
  return penalty_for(opponent_of(event.team), input.rules);
}

}  // namespace omnipitch
