#pragma once

#include "omnipitch/agents/planners/common/course_controller.h"

namespace omnipitch {

/// The target as the robot sees it: the polar kinematics of the pursuit-rendezvous approach.
struct TargetKinematics {
  double range = 0.0;    // m, r
  double bearing = 0.0;  // rad, the line-of-sight angle eta
  double radial = 0.0;   // m/s, the target's speed along the line of sight
  double across = 0.0;   // m/s, and across it to the left

  TargetKinematics(Vec2 line_of_sight, Vec2 target_velocity);

  /// Lambda: the lead on the line of sight that keeps it from turning, in rad. It is a quarter
  /// turn where the robot is too slow for that.
  [[nodiscard]] double lead_angle(double speed) const;

  /// theta = eta + c lambda: c = 0 is pure pursuit, and c = 1 pure rendezvous.
  [[nodiscard]] Course pursuit_course(double speed, double c) const;

  /// -r / r', in s; `unlimited` while the range does not shrink.
  [[nodiscard]] double time_to_go(const Course& course) const;

  /// The course on which r - `wanted_range` decays as e^(-`gain` t), as far as `top_speed` allows.
  /// `c` is from 0 to 1.
  [[nodiscard]] Course coverage_course(double wanted_range, double gain, double c,
                                       double top_speed) const;
};

}  // namespace omnipitch
