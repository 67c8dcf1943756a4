#pragma once

#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The defaults are critically damped, and stay stable behind a camera delay of 0.1 s.
struct PoseGains {
  double proportional = 6.0;  // 1/s
  double integral = 9.0;      // 1/s^2
};

/// The outer loop of Williams and Wu's two-level control, for an omnidirectional robot:
/// independent PI controllers on x, y and heading, on top of the reference's own velocity.
class PoseController {
 public:
  explicit PoseController(double dt, PoseGains gains = {}) : dt_(dt), gains_(gains) {}

  /// The command for the coming tick. `wanted` has the pose that the robot should have now, and
  /// the velocity that it should have by the end of the tick.
  [[nodiscard]] Command follow(const BodyState& wanted, const BodyState& actual);

  /// Forgets past errors, for a new reference.
  void reset() { correction_ = {}; }

  void persist(Archive& archive) { archive(correction_); }

 private:
  double dt_;  // s
  PoseGains gains_;
  Twist correction_;  // the integral term
};

}  // namespace omnipitch
