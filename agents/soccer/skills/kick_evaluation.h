#pragma once

#include "omnipitch/agents/soccer/skills/skills.h"

namespace omnipitch::soccer {

/// The widest part of the opponents' goal that a shot can reach before any robot does.
struct ShotWindow {
  Segment mouth;       // m, on the goal line
  double angle = 0.0;  // rad that it spans; 0 if the goal is covered

  [[nodiscard]] Vec2 target() const { return (mouth.from + mouth.to) / 2; }
};

/// The best gap in the goal for a shot from `from`. `alertness`, from 0 to 1, is how much of its
/// acceleration each opponent is assumed to use to block the shot; at 0 they stand still.
/// If the goal is covered, the target is its middle.
[[nodiscard]] ShotWindow find_shot_window(const Game& game, Vec2 from, double alertness = 0.5);

/// The same for a player that is to take the shot. Of two similar gaps it chooses the one that
/// the player faces, so that the choice does not oscillate.
[[nodiscard]] ShotWindow find_shot_window(const Player& shooter, Vec2 from, double alertness = 0.5);

/// What the opponents are assumed to do about a shot.
struct Blockers {
  double alertness = 0.5;         // share of its acceleration with which each goes for the shot
  double keeper_alertness = 0.5;  // the same for their keeper
  double head_start = 0.0;        // s before the shot, in which each runs to get in its way
};

/// The gap that will be left for a shot that is yet to come. Of two similar ones it chooses the one
/// that a `shooter` faces.
[[nodiscard]] ShotWindow predict_shot_window(const Game& game, Vec2 from, const Blockers& blockers,
                                             const Robot* shooter = nullptr);

/// The speed of that kick as it leaves `from`, in m/s, before the kicker's own limit.
[[nodiscard]] double speed_of(const Game& game, Vec2 from, const Kick& kick);

/// Seconds from the kick until the ball is at its target.
[[nodiscard]] double travel_time(const Game& game, Vec2 from, const Kick& kick);

/// The smallest lead, in s, that the ball has over any opponent at any point of the pass.
/// It is negative if an opponent can intercept the pass. It allows for the kickers' scatter.
[[nodiscard]] double pass_margin(const Game& game, Vec2 from, const Kick& pass);

}  // namespace omnipitch::soccer
