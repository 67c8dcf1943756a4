#include "omnipitch/agents/planners/pursuit/guidance_laws.h"

namespace omnipitch {

TargetKinematics::TargetKinematics(Vec2 line_of_sight, Vec2 target_velocity)
    : range(length(line_of_sight)),
      bearing(angle_of(line_of_sight)),
      radial(dot(unit(line_of_sight), target_velocity)),
      across(cross(unit(line_of_sight), target_velocity)) {}

double TargetKinematics::lead_angle(double speed) const {
  return across == 0.0 ? 0.0 : std::asin(std::clamp(across / speed, -1.0, 1.0));
}

Course TargetKinematics::pursuit_course(double speed, double c) const {
  return {.heading = wrap_angle(bearing + c * lead_angle(speed)), .speed = speed};
}

double TargetKinematics::time_to_go(const Course& course) const {
  const double range_rate = radial - course.speed * std::cos(course.heading - bearing);
  return range_rate < 0.0 ? -range / range_rate : unlimited;
}

Course TargetKinematics::coverage_course(double wanted_range, double gain, double c,
                                         double top_speed) const {
  // The law is v cos(c lambda) = closing, where lambda itself depends on v. Taking the last tick's
  // v diverges once the target moves more across than along, so bisect: the left side grows with v.
  const double closing = gain * (range - wanted_range) + radial;
  constexpr int halvings = 30;
  double low = 0.0;
  double high = top_speed;
  for (int halving = 0; halving < halvings; ++halving) {
    const double speed = (low + high) / 2;
    const bool too_fast = speed * std::cos(c * lead_angle(speed)) > std::abs(closing);
    (too_fast ? high : low) = speed;
  }
  return pursuit_course(std::copysign(high, closing), c);
}

}  // namespace omnipitch
