#pragma once

#include <span>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

// The reactive half of the desired path line method. Everything here is in the line's frame:
// X runs from start to goal, and Y across it.

/// An obstacle within the check range.
struct Encounter {
  Vec2 offset;          // m, from the robot to the obstacle
  Vec2 velocity;        // m/s, the obstacle's
  double radius = 0.0;  // m, grown by the robot's

  /// Whether the relative velocity points into the cone tangent to the obstacle: beta < alpha.
  [[nodiscard]] bool threatens(Vec2 robot_velocity) const;

  /// Whether the two are still closing: beta < pi/2.
  [[nodiscard]] bool is_ahead(Vec2 robot_velocity) const {
    return dot(offset, robot_velocity - velocity) > 0.0;
  }

  /// Whether no change of the Y speed leads back into it: beta >= pi/2 + gamma/2.
  [[nodiscard]] bool is_behind(Vec2 robot_velocity) const;

  /// 1 or -1: the way to change the Y speed that leaves the cone sooner.
  [[nodiscard]] double easier_way(Vec2 robot_velocity) const;
};

/// What the Y axis can do.
struct SideLimits {
  double speed = 0.0;         // m/s
  double acceleration = 0.0;  // m/s^2
};

/// How far from a grown obstacle the checks begin (the paper's Disov), in m: the closing speed of
/// the worst case, head on, times the time to move `radius` sideways.
[[nodiscard]] double check_range(double radius, double closing_speed, const SideLimits& limits);

enum class Evasion : unsigned char {
  NotNeeded,   // no obstacle threatens
  Evading,     // the Y speed has changed
  Saturated,   // it would have to pass its limit
  Conflicting  // two obstacles ask for opposite changes
};

/// Changes `velocity.y` the easier way until no obstacle threatens, for at most `dt` seconds.
/// A `fixed_way` of 1 or -1 takes the place of every obstacle's easier way.
[[nodiscard]] Evasion evade(Vec2& velocity, std::span<const Encounter> encounters,
                            const SideLimits& limits, double dt, double fixed_way = 0.0);

/// The easier way round the nearest obstacle ahead; 0 while none threatens.
[[nodiscard]] double way_round_nearest(Vec2 velocity, std::span<const Encounter> encounters);

/// The Y speed after `dt` seconds of heading for the line from `y`, so that Y and its speed reach
/// zero together. It plans on slowing down at `braking`, in m/s^2.
[[nodiscard]] double return_speed(double y, double speed, const SideLimits& limits, double braking,
                                  double dt);

}  // namespace omnipitch
