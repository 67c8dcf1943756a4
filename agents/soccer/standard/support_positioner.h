#pragma once

#include <array>

#include "omnipitch/agents/soccer/state/game.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::soccer {

/// Keeps a place for each supporting attacker: open to a pass, with a sight of goal, and near its
/// station in a shape that moves with the ball. One place a tick tries a few nearby alternatives.
class Scout {
 public:
  static constexpr std::size_t most_places = 7;

  explicit Scout(std::uint64_t seed) : random_(derive_seed(seed, "scout")) {}

  /// Improves one of the first `count` places.
  void search(const Game& game, std::size_t count);

  [[nodiscard]] Vec2 place(const Game& game, std::size_t index) const;

 private:
  [[nodiscard]] Vec2 station(const Game& game, std::size_t index) const;
  [[nodiscard]] double appeal(const Game& game, std::size_t index, Vec2 point) const;

  Random random_;
  std::array<std::optional<Vec2>, most_places> places_;
  std::size_t count_ = 0;
  double ball_side_ = 1.0;  // the sign of its y, which changes only well past the middle
};

}  // namespace omnipitch::soccer
