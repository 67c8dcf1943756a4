#pragma once

#include "omnipitch/agents/soccer/skills/skills.h"

namespace omnipitch::soccer {

/// The widest part of the opponents' goal that a shot can reach before any robot does.
struct ShotWindow {
  Segment mouth;       // m, on the goal line
  double angle = 0.0;  // rad that it spans; 0 if the goal is covered

  [[nodiscard]] Vec2 target() const { return (mouth.from + mouth.to) / 2; }
};

/// Opponents cast a shadow that grows by `alertness`, from 0 to 1, of what they could cover while
/// the ball is on its way. A covered goal gives its middle as the target.
[[nodiscard]] ShotWindow find_shot_window(const Game& game, Vec2 from, double alertness = 0.5);

/// The same for a player that is to take the shot. Of two like gaps it chooses the one that it
/// faces, so that it does not swing from one to the other.
[[nodiscard]] ShotWindow find_shot_window(const Player& shooter, Vec2 from, double alertness = 0.5);

/// The speed of that kick as it leaves `from`, in m/s, before the kicker's own limit.
[[nodiscard]] double speed_of(const Game& game, Vec2 from, const Kick& kick);

/// The least time by which the ball beats any opponent to any point of its way, in s.
/// It is negative if one of them can cut the pass out.
[[nodiscard]] double pass_margin(const Game& game, Vec2 from, const Kick& pass);

}  // namespace omnipitch::soccer
