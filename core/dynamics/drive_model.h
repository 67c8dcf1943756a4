#pragma once

#include "omnipitch/core/dynamics/velocity_ramp.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// How a robot follows commands within its limits and cones.
/// Physics moves robots with it, and agents predict themselves with it.
class DriveModel {
 public:
  explicit DriveModel(const RobotSpec& spec);

  [[nodiscard]] const Kinematics& kinematics() const { return kinematics_; }
  [[nodiscard]] const VelocityRamp& ramp() const { return ramp_; }

  /// In m/s, in any direction, while not turning.
  [[nodiscard]] double top_speed() const {
    return std::min(ramp_.limits().max_speed, ramp_.cones().top_rim_speed);
  }

  /// In m/s^2, in any direction and braking too, while not turning. May be `unlimited`.
  [[nodiscard]] double top_acceleration() const;

  /// The twist that the command asks for: in the field's frame if it is global, else in the
  /// robot's.
  [[nodiscard]] Twist asked_by(const Command& command) const {
    return command.mode == CommandMode::Wheels ? kinematics_.twist_of(command.wheels)
                                               : Twist{command.velocity, command.omega};
  }

  /// The state after following `command` for `dt` seconds with nothing in the way.
  [[nodiscard]] BodyState advance(const BodyState& state, const Command& command, double dt) const;

 private:
  [[nodiscard]] BodyState advance_differential(BodyState state, Twist wanted, double dt) const;

  VelocityRamp ramp_;
  Kinematics kinematics_;
  bool differential_;
};

}  // namespace omnipitch
