#include "omnipitch/agents/planners/dpl/trapezoidal_profile.h"

#include <algorithm>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

std::optional<TrapezoidalProfile> TrapezoidalProfile::lasting(double time, double length,
                                                              double acceleration) {
  const double discriminant = square(time) - 4 * length / acceleration;
  if (time <= 0.0 || discriminant < 0.0) return std::nullopt;
  // (aT - sqrt(a^2 T^2 - 4aD)) / 2, in a form that loses no digits when a is large.
  const double cruise = 2 * length / (time + std::sqrt(discriminant));
  return TrapezoidalProfile{.length = length, .acceleration = acceleration, .cruise = cruise};
}

TrapezoidalProfile TrapezoidalProfile::quickest(double top_speed, double length,
                                                double acceleration) {
  const double cruise = std::min(top_speed, std::sqrt(length * acceleration));
  return {.length = length, .acceleration = acceleration, .cruise = cruise};
}

double TrapezoidalProfile::duration() const {
  return cruise > 0.0 ? length / cruise + ramp_time() : 0.0;
}

bool TrapezoidalProfile::cruises_at(double time) const {
  return time >= ramp_time() && time < duration() - ramp_time();
}

double TrapezoidalProfile::speed_at(double time) const {
  return std::clamp(acceleration * std::min(time, duration() - time), 0.0, cruise);
}

double TrapezoidalProfile::position_at(double time) const {
  const double ramp_run = square(speed_at(time)) / (2 * acceleration);
  if (time < ramp_time()) return ramp_run;
  return cruises_at(time) ? ramp_run + cruise * (time - ramp_time()) : length - ramp_run;
}

}  // namespace omnipitch
