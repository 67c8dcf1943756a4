#pragma once

#include "omnipitch/agents/soccer/standard/action_value.h"

namespace omnipitch::soccer {

/// What it takes a player to get the ball round to a target, from how it has or will first meet it.
class BallControl {
 public:
  /// `from` is where the ball will be played from. Keeps the references.
  BallControl(const Player& player, const ActionValues& values, Vec2 from);

  /// Seconds from the first touch, or from now if that is past, until it can kick at `target`.
  [[nodiscard]] double handling_time(Vec2 target) const;

  /// The smallest lead, in s, that the ball has over any opponent's dribbler in that time.
  [[nodiscard]] double tackle_margin(Vec2 target) const;

 private:
  const Player& player_;
  const ActionValues& values_;
  Vec2 from_;         // m
  bool is_catching_;  // the ball is on its way to it
  Vec2 facing_;       // unit vector along its heading, as it starts to turn
  Vec2 pivot_;        // m, its centre as it turns
};

}  // namespace omnipitch::soccer
