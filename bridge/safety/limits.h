#pragma once

#include <optional>

#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch::bridge {

struct SafetyConfig {
  double max_speed = 0.5;         // m/s
  double max_acceleration = 4.0;  // m/s^2, braking too; a stop is never held back
  double max_turn_rate = 6.0;     // rad/s
  double max_kick_speed = 2.0;    // m/s
  double edge_margin = 0.05;      // m between a robot's top and the edge of the view
};

/// `spec` with its limits lowered to those of `safety`, and to the robot's own `max_speed` in m/s.
[[nodiscard]] RobotSpec apply_limits(RobotSpec spec, const SafetyConfig& safety,
                                     std::optional<double> max_speed);

}  // namespace omnipitch::bridge
