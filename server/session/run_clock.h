#pragma once

#include "omnipitch/core/model/catalog.h"
#include "omnipitch/net/listener.h"

namespace omnipitch {

inline constexpr Range speed_factors{.low = 0.001, .high = unlimited};

struct Timing {
  bool lockstep = false;
  double deadline = 1.0;  // s of real time for each answer in lockstep
  double speed = 1.0;     // simulated seconds for each real one, at most; may be `unlimited`
  bool paused = false;    // at the start
};

/// Says whether a served run is moving, and when its next tick is due in real time, without drift.
class RunClock {
 public:
  /// `dt` is a tick's length in simulated seconds. It waits for `open`.
  RunClock(const Timing& timing, double dt);

  [[nodiscard]] message::Clock state() const;
  [[nodiscard]] const Timing& timing() const { return timing_; }

  /// Everyone who was awaited is there.
  void open();
  /// Waits for `open` again.
  void close() { waiting_ = true; }
  void pause();
  void resume();
  /// Runs that many more ticks, then pauses. Returns how many that makes.
  std::uint64_t step(std::uint64_t ticks);
  void set_speed(double speed) { timing_.speed = speed; }
  void set_finished(bool finished);

  /// When the next tick is due. `real_time_at_most` slows the run to real time at most.
  [[nodiscard]] WallClock::time_point due(bool real_time_at_most);
  void ticked();

 private:
  void restart() { period_.reset(); }

  Timing timing_;
  double dt_;
  bool waiting_ = true;
  bool finished_ = false;
  std::uint64_t steps_left_ = 0;

  // Ticks come every `period_` seconds from `origin_`.
  std::optional<double> period_;
  WallClock::time_point origin_;
  std::uint64_t ticks_ = 0;
};

}  // namespace omnipitch
