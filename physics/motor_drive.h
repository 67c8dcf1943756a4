#pragma once

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/physics/traction.h"

namespace omnipitch {

/// The robot of Williams and Wu, "Dynamic Obstacle Avoidance for an Omnidirectional Mobile Robot":
/// a PI loop sets each motor's voltage, and the floor couples the wheels through the body.
/// While no wheel slips this is their coupled model; past its grip a wheel spins on its own.
class MotorDrive {
 public:
  /// `spec` has motors and omni wheels. The wheels start by rolling with `start`.
  MotorDrive(const RobotSpec& spec, double dt, const BodyState& start);

  /// The state one tick later, with nothing in the way.
  [[nodiscard]] BodyState advance(BodyState state, const Command& command);

  [[nodiscard]] const WheelSpeeds& rim_speeds() const { return rim_speeds_; }

  void persist(Archive& archive) { archive(traction_, asked_, rim_speeds_, integrals_); }

 private:
  [[nodiscard]] bool is_creeping(const BodyState& state) const;
  void drive_wheels(const Twist& wanted);

  DriveModel model_;
  Motors motors_;
  RimMotor motor_;
  double dt_;         // s
  int cycles_;        // of the wheel loops in one tick
  double cycle_;      // s
  double rim_yield_;  // 1/kg: change of rim speed for each impulse, drag included
  Traction traction_;

  Twist asked_;  // in the field's frame: the command, once it is within the limits
  WheelSpeeds rim_speeds_{};
  WheelSpeeds integrals_{};  // V
};

}  // namespace omnipitch
