#pragma once

#include <algorithm>
#include <utility>

#include "omnipitch/net/listener.h"

namespace omnipitch {

/// Limits how often something happens: a token bucket that starts full.
class Allowance {
 public:
  Allowance(double at_once, double per_second)
      : at_once_(at_once), per_second_(per_second), left_(at_once) {}

  /// Uses up one, if there is one. `bonus` is added first, on top of what time has added.
  [[nodiscard]] bool spend(double bonus = 0.0) {
    const auto now = WallClock::now();
    const std::chrono::duration<double> passed = now - std::exchange(last_, now);
    left_ = std::min(at_once_, left_ + bonus + passed.count() * per_second_);
    if (is_spent()) return false;
    left_ -= 1.0;
    return true;
  }

  [[nodiscard]] bool is_spent() const { return left_ < 1.0; }

 private:
  double at_once_;
  double per_second_;
  double left_;
  WallClock::time_point last_ = WallClock::now();
};

}  // namespace omnipitch
