#pragma once

#include "omnipitch/core/dynamics/kinematics.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// How a robot follows commands within its limits and cones.
/// Physics moves robots with it, and agents predict themselves with it.
class DriveModel {
 public:
  explicit DriveModel(const RobotSpec& spec);

  [[nodiscard]] const Kinematics& kinematics() const { return kinematics_; }

  /// In m/s, in any direction, while not turning.
  [[nodiscard]] double top_speed() const {
    return std::min(limits_.max_speed, cones_.top_rim_speed);
  }

  /// In m/s^2, in any direction and braking too, while not turning. May be `unlimited`.
  [[nodiscard]] double top_acceleration() const;

  /// The state after following `command` for `dt` seconds with nothing in the way.
  [[nodiscard]] BodyState advance(const BodyState& state, const Command& command, double dt) const;

 private:
  [[nodiscard]] double rim_speed(const Twist& twist) const;
  [[nodiscard]] Twist within_speed_limits(Twist twist) const;
  [[nodiscard]] double time_to_change(Vec2 velocity, Vec2 change) const;
  [[nodiscard]] BodyState approach(BodyState state, const Twist& wanted, double move_time,
                                   double dt) const;
  [[nodiscard]] BodyState advance_local(const BodyState& state, Twist wanted, double dt) const;
  [[nodiscard]] BodyState advance_differential(BodyState state, Twist wanted, double dt) const;

  Limits limits_;
  Cones cones_;
  Kinematics kinematics_;
  bool differential_;
};

}  // namespace omnipitch
