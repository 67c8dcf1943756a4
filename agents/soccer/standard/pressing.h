#pragma once

#include "omnipitch/agents/soccer/control/player.h"
#include "omnipitch/agents/soccer/standard/config.h"

namespace omnipitch::soccer {

/// Directs the player at the ball while the opponents have it.
class Pressing {
 public:
  explicit Pressing(const PressingConfig& config) : config_(config) {}

  /// Goes for the ball. If an opponent will have it first, blocks the way to our goal, and then
  /// tackles.
  void press(Player& player);

  void persist(Archive& archive) { archive(rival_got_ball_at_); }

 private:
  PressingConfig config_;
  double rival_got_ball_at_ = 0.0;  // s; the present time while no opponent holds the ball
};

}  // namespace omnipitch::soccer
