#pragma once

#include "omnipitch/core/model/world.h"

namespace omnipitch::navigation {

/// What the navigator counts on a robot to do. Every figure is positive, and all but the last
/// are finite.
struct Mobility {
  double speed;              // m/s
  double acceleration;       // m/s^2
  double braking;            // m/s^2, straight against the motion
  double turn_rate;          // rad/s
  double turn_acceleration;  // rad/s^2
  double rim_speed;          // m/s that speed and turning share
  double lever;              // m: rim speed for each rad/s
  double response;           // s in which the last of an error is closed
  double horizon;  // s for which manoeuvres are tried out; longer for slow or sluggish robots
  bool differential;
  double most_change;  // m/s a tick, for a drive that could do more than others can foresee

  /// In m/s^2. Plans leave some braking in hand for corrections.
  [[nodiscard]] double planned_braking() const;

  /// The highest speed from which it can still come to rest `range` metres on, in m/s.
  [[nodiscard]] double speed_to_settle(double range) const;
  /// The quickest turn that still comes to rest `angle` radians on, in rad/s.
  [[nodiscard]] double turn_rate_to_settle(double angle) const;

  /// For a robot that now has `present_speed`, and is to go no faster than `max_speed`.
  [[nodiscard]] Mobility at(double present_speed, double max_speed) const;
};

[[nodiscard]] Mobility mobility_of(const World& world, const RobotSpec& spec);
[[nodiscard]] Mobility mobility_of(const World& world, BodyId robot);

}  // namespace omnipitch::navigation
