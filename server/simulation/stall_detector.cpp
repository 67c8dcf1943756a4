#include "omnipitch/server/simulation/stall_detector.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double least_anchor_gain = 0.02;  // m
constexpr double least_stall_time = 3.0;    // s

/// In m.
double anchor_range(const RobotSpec& spec) { return std::max(0.5, 2 * spec.radius); }

}  // namespace

void StallDetector::restart(Vec2 position, double time) {
  anchor_ = position;
  record_ = least_anchor_gain;
  since_ = time;
  last_stall_.reset();
}

void StallDetector::note_gain(const RobotSpec& spec, Vec2 position, double time) {
  if (time >= since_ + least_stall_time) {
    if (const auto ended = stall(spec, position, time)) last_stall_ = ended;
  }
  since_ = time;
  record_ = distance(position, anchor_) + least_anchor_gain;
  if (record_ <= anchor_range(spec)) return;
  anchor_ = position;
  record_ = least_anchor_gain;
}

std::optional<Stall> StallDetector::stall(const RobotSpec& spec, Vec2 position, double time) const {
  const double range = anchor_range(spec);
  if (last_stall_ && distance(position, last_stall_->place) < range)
    return Stall{.place = position, .since = last_stall_->since};
  // After a turn a robot may cross the anchor's whole range, so a slow one gets more time.
  if (time < since_ + std::max(least_stall_time, 3 * range / spec.limits.max_speed))
    return std::nullopt;
  return Stall{.place = position, .since = since_};
}

}  // namespace omnipitch
