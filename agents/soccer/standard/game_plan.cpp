#include "omnipitch/agents/soccer/standard/game_plan.h"

namespace omnipitch::soccer {

GamePlan choose_game_plan(const MatchState& match, double endgame) {
  if (match.stage != Stage::SecondHalf && match.stage != Stage::ExtraSecondHalf)
    return GamePlan::Normal;
  if (endgame == 0.0) return GamePlan::Normal;
  const double lead = static_cast<double>(match.blue.goals) - match.yellow.goals;
  if (lead < 0.0 && match.time_left < -lead * endgame) return GamePlan::ChaseGame;
  if (lead == 1.0 && match.time_left < endgame) return GamePlan::ProtectLead;
  return GamePlan::Normal;
}

}  // namespace omnipitch::soccer
