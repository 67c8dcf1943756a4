#pragma once

#include <cstdint>
#include <optional>

#include "omnipitch/net/listener.h"
#include "omnipitch/server/simulation/run.h"

namespace omnipitch {

/// Flushes a run's log after half a second of real time without a write, so a crash loses little.
class LogFlusher {
 public:
  /// Call often, whether or not the run is ticking.
  void poll(Run& run) {
    if (!run.ticks_on_disk()) return;
    const auto now = WallClock::now();
    if (run.ticks_on_disk() == ticks_on_disk_) {
      if (now - last_write_ < longest_unflushed) return;
      run.flush_log();
    }
    ticks_on_disk_ = run.ticks_on_disk();
    last_write_ = now;
  }

 private:
  static constexpr std::chrono::milliseconds longest_unflushed{500};

  std::optional<std::uint64_t> ticks_on_disk_;  // at `last_write_`
  WallClock::time_point last_write_;
};

}  // namespace omnipitch
