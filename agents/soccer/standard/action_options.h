#pragma once

#include <span>

#include "omnipitch/agents/soccer/standard/ball_control.h"

namespace omnipitch::soccer {

/// What to do with the ball.
struct BallAction {
  enum class Kind : std::uint8_t { Shoot, Pass, Dribble, Shield, Clear };

  Kind kind = Kind::Clear;
  Kick kick;  // for a dribble, only the target counts
  std::optional<BodyId> receiver;
  double value = -unlimited;
  bool is_into_space = false;  // the receiver must run for it
};

/// Where a team-mate is running to.
struct Run {
  BodyId runner = 0;
  Vec2 destination;  // m
};

/// Weighs the options of the player at the ball, at one moment, and keeps the best.
class ActionOptions {
 public:
  /// `current` is the action that is under way. Keeps the references.
  ActionOptions(const Player& player, const ActionValues& values,
                const ActionSelectorConfig& config, Vec2 from, const BallAction& current);

  void consider_clearances();
  /// To where each team-mate can stop.
  void consider_passes();
  /// To where team-mates are running, and to some places that they could run to.
  void consider_passes_into_space(std::span<const Run> runs);
  /// The longer the attack has been in range, in s, the less it waits for a better chance.
  void consider_shot(double time_in_range);
  void consider_dribbles();
  void consider_shielding();

  [[nodiscard]] const BallAction& best() const { return best_; }

 private:
  void consider_pass(const Robot& mate, const Kick& pass, double cost, bool is_into_space);
  void consider_pass_into_space(const Robot& mate, Vec2 target, double cost);
  [[nodiscard]] bool can_receive(const Robot& mate) const;
  [[nodiscard]] bool can_chip(Vec2 target) const;
  [[nodiscard]] bool is_blocked_by_mate(Vec2 target, std::optional<BodyId> receiver) const;
  [[nodiscard]] double tackle_risk(Vec2 target) const;
  void keep_if_best(BallAction action);

  const Player& player_;
  const Game& game_;
  const ActionValues& values_;
  const ActionSelectorConfig& config_;
  Vec2 from_;  // m, where the ball will be played from
  const BallAction& current_;
  BallControl control_;
  BallAction best_;
};

}  // namespace omnipitch::soccer
