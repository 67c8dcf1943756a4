#pragma once

#include "omnipitch/core/world.h"

namespace omnipitch {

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
  bool differential;

  /// In m/s^2. Plans leave some braking in hand for corrections.
  [[nodiscard]] double planned_braking() const;

  /// In s: how far ahead manoeuvres are tried out. Slow or sluggish robots look further.
  [[nodiscard]] double horizon() const;
};

[[nodiscard]] Mobility mobility_of(const World& world, BodyId robot);

}  // namespace omnipitch
