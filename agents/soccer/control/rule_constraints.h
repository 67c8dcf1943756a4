#pragma once

#include <vector>

#include "omnipitch/agents/soccer/state/game.h"

namespace omnipitch::soccer {

/// What the referee allows one robot at the moment, with a margin for error.
struct Conduct {
  std::vector<Zone> keep_out;    // for the whole hull
  double max_speed = unlimited;  // m/s
  bool may_play_ball = true;

  void update(const Game& game, const Robot& robot);
};

}  // namespace omnipitch::soccer
