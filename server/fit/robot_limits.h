#pragma once

#include "omnipitch/server/fit/footage.h"
#include "omnipitch/server/fit/statistics.h"

namespace omnipitch::fit {

/// The most that the robots were seen to do, which may be less than they can. A count is that of
/// the manoeuvres that came near the limit, and a spread is among their peaks.
struct RobotLimits {
  Estimate speed;              // m/s
  Estimate acceleration;       // m/s^2
  Estimate braking;            // m/s^2
  Estimate turn_rate;          // rad/s
  Estimate turn_acceleration;  // rad/s^2
};

[[nodiscard]] RobotLimits measure_robot_limits(const Footage& footage);

}  // namespace omnipitch::fit
