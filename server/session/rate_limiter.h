#pragma once

#include <algorithm>
#include <utility>

#include "omnipitch/net/listener.h"

namespace omnipitch {

/// Limits how often something happens: a token bucket that starts full.
class RateLimiter {
 public:
  RateLimiter(double burst, double per_second)
      : burst_(burst), per_second_(per_second), tokens_(burst) {}

  /// Uses up one, if there is one. `bonus` is added first, on top of what time has added.
  [[nodiscard]] bool try_acquire(double bonus = 0.0) {
    const auto now = WallClock::now();
    const std::chrono::duration<double> passed = now - std::exchange(last_, now);
    tokens_ = std::min(burst_, tokens_ + bonus + passed.count() * per_second_);
    if (is_exhausted()) return false;
    tokens_ -= 1.0;
    return true;
  }

  [[nodiscard]] bool is_exhausted() const { return tokens_ < 1.0; }

 private:
  double burst_;
  double per_second_;
  double tokens_;
  WallClock::time_point last_ = WallClock::now();
};

}  // namespace omnipitch
