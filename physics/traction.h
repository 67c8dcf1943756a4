#pragma once

#include "omnipitch/core/dynamics/kinematics.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The friction between a robot's omni wheels and the floor, over one short cycle.
class Traction {
 public:
  /// `rim_yield` is the change of a wheel's rim speed for each impulse on it, in 1/kg.
  Traction(const RobotSpec& spec, double rim_yield, double cycle);

  /// Passes the impulses between the wheels and the body that stop each wheel sliding, as far as
  /// its grip allows. `body` is in the robot's frame.
  void grip(WheelSpeeds& rim_speeds, Twist& body);

  void persist(Archive& archive) { archive(impulses_); }

 private:
  using Matrix = std::array<WheelSpeeds, max_wheels>;

  [[nodiscard]] WheelSpeeds limited_impulses(const WheelSpeeds& slips) const;

  Kinematics kinematics_;
  double rim_yield_;
  double most_impulse_;                         // N s that a wheel passes to the floor in one cycle
  std::array<Twist, max_wheels> body_yield_{};  // change of the body's twist for each impulse
  Matrix yield_{};          // 1/kg: the slip that an impulse at one wheel takes from another
  Matrix mass_{};           // kg, the inverse of that
  WheelSpeeds impulses_{};  // N s, of the last cycle
};

}  // namespace omnipitch
