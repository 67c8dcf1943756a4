#pragma once

#include <optional>

#include "omnipitch/agents/soccer/state/game.h"

namespace omnipitch::soccer {

/// Plays the rehearsed routines at our kick-offs, corners and free kicks in the opponents' half.
/// The supporters line up on their marks. At a signal they all run, and the taker then passes to
/// whichever has got free.
class Routines {
 public:
  /// After the whistle it waits up to `line_up_time` seconds for them. At 0 it plays no routines.
  explicit Routines(double line_up_time) : line_up_time_(line_up_time) {}

  /// Call once a tick.
  void update(const Game& game, std::size_t supporters);

  /// Where that supporter should be now. Nothing if it has no part in a routine.
  [[nodiscard]] std::optional<Vec2> position(const Game& game, std::size_t supporter) const;
  /// Where its run ends.
  [[nodiscard]] std::optional<Vec2> finish(const Game& game, std::size_t supporter) const;

  /// Whether the supporters are on their runs, and so must not swap roles.
  [[nodiscard]] bool is_running() const { return signal_at_.has_value(); }
  /// While the taker is to wait, the place that it lines up for.
  [[nodiscard]] std::optional<Vec2> holding_aim(const Game& game) const;

  void persist(Archive& archive) { archive(chosen_, signal_at_, played_); }

 private:
  [[nodiscard]] bool is_lined_up(const Game& game, std::size_t supporters) const;

  double line_up_time_;                // s
  std::optional<std::size_t> chosen_;  // index of the routine
  std::optional<double> signal_at_;    // s
  std::uint64_t played_ = 0;           // routines so far
};

}  // namespace omnipitch::soccer
