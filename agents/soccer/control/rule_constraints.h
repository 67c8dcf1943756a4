#pragma once

#include <vector>

#include "omnipitch/agents/soccer/state/game.h"

namespace omnipitch::soccer {

/// The limits that the rules put on one robot in this tick, with a margin for error.
struct RuleConstraints {
  std::vector<Zone> keep_out;    // for the whole hull
  double max_speed = unlimited;  // m/s
  bool may_play_ball = true;

  void update(const Game& game, const Robot& robot);
};

/// The earlier name of `RuleConstraints`.
using Conduct = RuleConstraints;

}  // namespace omnipitch::soccer
