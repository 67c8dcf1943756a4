#pragma once

#include "omnipitch/core/world.h"

namespace omnipitch::navigation {

/// What the navigator counts on a robot to do. Every figure is finite and positive.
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

  /// In m/s^2. Plans leave some braking in hand for corrections.
  [[nodiscard]] double planned_braking() const;

  /// The same, but no faster than `max_speed`.
  [[nodiscard]] Mobility capped(double max_speed) const;
};

[[nodiscard]] Mobility mobility_of(const World& world, BodyId robot);

}  // namespace omnipitch::navigation
