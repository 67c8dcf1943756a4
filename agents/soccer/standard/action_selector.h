#pragma once

#include "omnipitch/agents/soccer/skills/skills.h"
#include "omnipitch/agents/soccer/standard/config.h"

namespace omnipitch::soccer {

/// What to do with the ball.
struct BallAction {
  enum class Kind : std::uint8_t { Shoot, Pass, Dribble, Clear };

  Kind kind = Kind::Clear;
  Kick kick;  // for a dribble, only the target counts
  std::optional<BodyId> receiver;
  double value = -unlimited;
};

/// Chooses the best action for the player that has the ball, or is about to.
class ActionSelector {
 public:
  explicit ActionSelector(const StandardConfig& config)
      : config_(config.selector), value_config_(config.value) {}

  /// Decides once a period, and keeps its choice unless another is clearly better.
  const BallAction& plan(const Player& player);

  /// Where the ball will be played from.
  [[nodiscard]] Vec2 origin() const { return from_; }

  void persist(Archive& archive) { archive(player_, from_, action_, next_plan_, got_ball_at_); }

 private:
  void consider_shot(const Player& player);
  void consider_passes(const Player& player);
  void consider_dribbles(const Player& player);
  void consider_clearances(const Player& player);
  void keep_if_best(const Player& player, BallAction action);

  ActionSelectorConfig config_;
  ActionValueConfig value_config_;
  std::optional<BodyId> player_;
  Vec2 from_;  // m, where the ball will be played from
  BallAction action_;
  BallAction last_action_;
  double next_plan_ = 0.0;    // s
  double got_ball_at_ = 0.0;  // s; now, while the player is still on its way
};

}  // namespace omnipitch::soccer
