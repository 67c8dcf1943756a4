#include "omnipitch/bridge/safety/limits.h"

#include <algorithm>

namespace omnipitch::bridge {

RobotSpec apply_limits(RobotSpec spec, const SafetyConfig& safety,
                       std::optional<double> max_speed) {
  Limits& limits = spec.limits;
  limits.max_speed = std::min({limits.max_speed, safety.max_speed, max_speed.value_or(unlimited)});
  limits.max_acceleration = std::min(limits.max_acceleration, safety.max_acceleration);
  limits.max_braking = std::min(limits.max_braking, safety.max_acceleration);
  limits.max_turn_rate = std::min(limits.max_turn_rate, safety.max_turn_rate);
  if (spec.kicker) {
    spec.kicker->max_kick_speed = std::min(spec.kicker->max_kick_speed, safety.max_kick_speed);
    spec.kicker->max_chip_speed = std::min(spec.kicker->max_chip_speed, safety.max_kick_speed);
  }
  return spec;
}

}  // namespace omnipitch::bridge
