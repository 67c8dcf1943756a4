#include "omnipitch/agents/planners/orca/deadlock_breaker.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double veer_spread = 0.2;  // share by which one robot's veer may differ from `keep_right`

// The veer fades over this way, in m, or a robot would circle those that are parked by its goal.
constexpr double veer_fade_distance = 2.0;

// A robot in a closed ring can only leave it sideways or backwards.
constexpr double min_escape_veer = 1.5;   // rad
constexpr double max_escape_veer = 2.3;   // rad
constexpr double mean_escape_time = 0.8;  // s
constexpr double stall_share = 0.1;       // of the preferred speed
constexpr double stall_time = 0.3;        // s before an escape

}  // namespace

DeadlockBreaker::DeadlockBreaker(double keep_right, std::uint64_t seed)
    : random_(seed), keep_right_(keep_right * (1 + random_.uniform(-veer_spread, veer_spread))) {}

double DeadlockBreaker::veer(double time, double speed_share, double gap) const {
  if (time < escape_until_) return escape_veer_;
  const double slowdown = std::max(0.0, 1 - speed_share);
  return keep_right_ * slowdown * square(slowdown) * std::clamp(gap / veer_fade_distance, 0.0, 1.0);
}

void DeadlockBreaker::update(double time, double speed_share) {
  if (speed_share > stall_share || time < escape_until_ || keep_right_ == 0.0) {
    stalled_since_.reset();
  } else if (!stalled_since_) {
    stalled_since_ = time;
  } else if (time >= *stalled_since_ + stall_time) {
    escape_until_ = time + mean_escape_time * random_.uniform(0.5, 1.5);
    escape_veer_ = std::copysign(random_.uniform(min_escape_veer, max_escape_veer), keep_right_);
  }
}

}  // namespace omnipitch
