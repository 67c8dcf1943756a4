#pragma once

#include "omnipitch/core/model/match.h"

namespace omnipitch::soccer {

/// How much the score and the clock call for taking risks.
enum class GamePlan : std::uint8_t {
  ProtectLead,  // one more defender, and it keeps the ball
  Normal,
  ChaseGame,  // one more attacker, and it goes for goal
};

/// For the team that attacks +x. A lead of one is protected, and a deficit of one chased, for the
/// last `endgame` seconds of a match. A larger deficit is chased for that many times as long.
[[nodiscard]] GamePlan choose_game_plan(const MatchState& match, double endgame);

}  // namespace omnipitch::soccer
