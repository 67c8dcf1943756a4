#pragma once

#include "omnipitch/agents/soccer/skills/skills.h"

namespace omnipitch::soccer {

/// What to do with the ball.
struct Move {
  enum class Kind : std::uint8_t { Shoot, Pass, Dribble, Clear };

  Kind kind = Kind::Clear;
  Kick kick;  // for a dribble, only the target counts
  std::optional<BodyId> receiver;
  double worth = -unlimited;
};

/// Chooses the best move for the player that has the ball, or is about to.
class Playmaker {
 public:
  /// Weighs the options ten times a second, and keeps to its choice unless another is clearly
  /// better.
  const Move& plan(const Player& player);

  [[nodiscard]] Vec2 origin() const { return from_; }

 private:
  void weigh_shot(const Player& player);
  void weigh_passes(const Player& player);
  void weigh_dribbles(const Player& player);
  void weigh_clearances(const Player& player);
  void offer(const Player& player, Move move);

  std::optional<BodyId> player_;
  Vec2 from_;  // m, where the ball will be played from
  Move move_;
  Move last_move_;
  double next_plan_ = 0.0;    // s
  double got_ball_at_ = 0.0;  // s; now, while the player is still on its way
};

}  // namespace omnipitch::soccer
