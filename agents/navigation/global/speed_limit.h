#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"

namespace omnipitch::navigation {

/// What a route is like at one place.
struct RouteShape {
  double curvature;         // 1/m
  double curvature_change;  // 1/m^2
  double spare_room;        // m to the nearest obstacle, beyond the least that a route keeps
};

/// The highest speed at which the robot can hold to the route there, in m/s.
[[nodiscard]] double speed_limit(const Mobility& mobility, const RouteShape& shape);

/// The highest speed from which it can slow to `speed` within `length` metres, on a curve.
[[nodiscard]] double speed_to_brake_to(const Mobility& mobility, double speed, double curvature,
                                       double length);

}  // namespace omnipitch::navigation
