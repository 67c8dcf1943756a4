#pragma once

#include <span>

#include "omnipitch/core/math/geometry.h"

namespace omnipitch {

/// The velocities on the side of `point` to which `normal` points.
struct HalfPlane {
  Vec2 point;   // m/s
  Vec2 normal;  // unit vector

  /// In m/s; negative for a velocity that it permits.
  [[nodiscard]] double violation(Vec2 velocity) const { return dot(point - velocity, normal); }
};

/// Another body, as seen from the robot.
struct RelativeMotion {
  Vec2 offset;    // m to its centre
  Vec2 velocity;  // m/s: the robot's, minus the body's
  double radius;  // m: both together
};

/// The velocities that keep a robot, now at `own_velocity`, off the body for `horizon` seconds, if
/// it makes the share `responsibility` of the least change needed and the body makes the rest.
[[nodiscard]] HalfPlane reciprocal_half_plane(const RelativeMotion& body, Vec2 own_velocity,
                                              double responsibility, double horizon);

/// The same for a wall, which is given from the robot's centre. It always permits standing still,
/// and also `velocity` if that keeps off the wall: so the robot can pass a row of short walls.
[[nodiscard]] HalfPlane wall_half_plane(const Segment& wall, Vec2 velocity, double radius,
                                        double horizon);

/// The permitted velocity that is nearest to `preferred` and no faster than `top_speed`.
/// If there is none, it is the one whose worst violation is least; the first `hard_count` planes,
/// which must permit standing still, are never violated.
[[nodiscard]] Vec2 best_velocity(std::span<const HalfPlane> planes, std::size_t hard_count,
                                 Vec2 preferred, double top_speed);

}  // namespace omnipitch
