#pragma once

#include <array>
#include <span>

#include "omnipitch/agents/navigation/common/mobility.h"

namespace omnipitch::navigation {

struct Waypoint {
  Vec2 position;           // m from the robot
  Vec2 gate;               // it is passed once the robot is beyond it along this unit vector
  double speed = 0.0;      // m/s at which to pass it
  double remaining = 0.0;  // m from it to the end of the route
};

/// The next stretch of a route as seen from the robot, with the speeds that its bends allow.
struct LocalPath {
  static constexpr std::size_t capacity = 10;

  std::array<Waypoint, capacity> waypoints;
  std::size_t count = 0;  // at least 1; the robot stops at the last
  Vec2 drift;             // m/s; only a path of one waypoint moves
  double standoff = 0.0;  // m short of that one waypoint at which to stop
  /// 1 or -1: do not stop, but brush past at the standoff, to the left or right of the waypoint.
  double brush_side = 0.0;
  /// Its speeds are wanted for their own sake, so only a risk is a reason to leave it.
  bool strict = false;

  /// In m, to the end of the whole route.
  [[nodiscard]] double length_left() const {
    return length(waypoints[0].position) + waypoints[0].remaining - standoff;
  }
};

/// The path along `route`, which is not empty, for a robot at `position`.
/// The last point but one is passed at no more than `last_bend_speed`.
[[nodiscard]] LocalPath make_local_path(Vec2 position, std::span<const Vec2> route,
                                        const Mobility& mobility, double last_bend_speed);

/// The direction in which a path from `from` to `to` passes through `bend`.
[[nodiscard]] Vec2 gate_at(Vec2 from, Vec2 bend, Vec2 to);

}  // namespace omnipitch::navigation
