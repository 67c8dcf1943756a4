#pragma once

#include <array>

#include "omnipitch/agents/soccer/standard/action_value.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::soccer {

/// Finds a position for each supporting attacker by random local search. A good one is open to a
/// pass, has a view of the goal, and is near its base position, which moves with the ball.
class SupportPositioner {
 public:
  static constexpr std::size_t max_supporters = 7;

  SupportPositioner(const SupportConfig& config, std::uint64_t seed);

  /// Call once a tick. Tries two alternatives for one of the first `count` positions.
  void improve_one(const ActionValues& values, std::size_t count);

  [[nodiscard]] Vec2 position(const Game& game, std::size_t index) const;

  /// The search goes on from there.
  void set_position(std::size_t index, Vec2 point) { positions_[index] = point; }

  void persist(Archive& archive) { archive(random_, positions_, count_, ball_side_); }

 private:
  [[nodiscard]] Vec2 nearest_legal(const Game& game, Vec2 point) const;
  [[nodiscard]] Vec2 base_position(const Game& game, std::size_t index) const;
  [[nodiscard]] double score(const ActionValues& values, std::size_t index, Vec2 point) const;

  SupportConfig config_;
  Random random_;
  std::array<std::optional<Vec2>, max_supporters> positions_;
  std::size_t count_ = 0;
  double ball_side_ = 1.0;  // the sign of its y, which changes only well past the middle
};

}  // namespace omnipitch::soccer
