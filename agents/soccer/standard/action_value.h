#pragma once

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/standard/config.h"
#include "omnipitch/agents/soccer/standard/game_plan.h"

namespace omnipitch::soccer {

/// Values every action on one scale: roughly, the chance that it leads to a goal.
/// It is a view of the game for one tick.
class ActionValues {
 public:
  /// Keeps both references.
  ActionValues(const Game& game, const ActionValueConfig& config, GamePlan plan);

  [[nodiscard]] const Game& game() const { return game_; }
  [[nodiscard]] const ActionValueConfig& config() const { return config_; }
  [[nodiscard]] GamePlan plan() const { return plan_; }

  /// Of having the ball at all.
  [[nodiscard]] double of_possession() const { return possession_; }

  /// Of a shot through that window.
  [[nodiscard]] double of_shot(const ShotWindow& window) const;

  /// Of having the ball at `point`: the ground gained, and a shot from there in `delay` seconds.
  [[nodiscard]] double of_position(Vec2 point, double delay) const;

  /// Of a pass that is played in `delay` seconds: its target's value if it arrives, and a loss if
  /// it does not.
  [[nodiscard]] double of_pass(Vec2 from, const Kick& pass, double delay = 0.0) const;

  /// What the opponents will do about a shot that comes in `delay` seconds.
  [[nodiscard]] Blockers blockers(double delay) const;

  /// The hardest flat pass for which the receiver has time to correct the scatter.
  [[nodiscard]] Kick flat_pass(Vec2 from, Vec2 target) const;

  /// Seconds from the arrival of a ball that moves along `way_in`, until it leaves along `way_out`.
  /// 0 if it can be kicked first time.
  [[nodiscard]] double control_time(Vec2 way_in, Vec2 way_out) const;

  /// Seconds in which a player with the ball turns by `angle` radians.
  [[nodiscard]] double turn_time(double angle) const;

 private:
  const Game& game_;
  const ActionValueConfig& config_;
  GamePlan plan_;
  Mobility mobility_;  // of our players
  double possession_;
  double even_window_;  // rad of open goal that scores every second time
};

}  // namespace omnipitch::soccer
