#pragma once

#include <deque>

#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// A robot's step between two poses, in its own frame: m forward and left, and rad.
[[nodiscard]] Twist step_between(const Detection& from, const Detection& to);

/// The steps that a robot made, or was told to make, in the last seconds.
class TravelLog {
 public:
  /// The step since the last call ends at `time`.
  void add(double time, const Twist& step);

  /// The sum of the steps from one time to another, in s.
  [[nodiscard]] Twist between(double from, double to) const;

  void clear() { totals_.clear(); }

 private:
  struct Total {
    double time;
    Twist sum;
  };

  [[nodiscard]] Twist total_at(double time) const;

  std::deque<Total> totals_;
};

}  // namespace omnipitch::bridge
