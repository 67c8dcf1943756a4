#include "omnipitch/agents/navigation/common/local_path.h"

namespace omnipitch::navigation {
namespace {

constexpr double swing = 0.2;  // m by which a robot may run wide of a bend

/// The speed at which a robot that comes to `rest.front()` along `incoming` can take the bends that
/// follow, and swing only a little wide of any leg.
double bend_speed(Vec2 incoming, std::span<const Vec2> rest, const Mobility& mobility) {
  const double stopping_distance = square(mobility.speed) / (2 * mobility.planned_braking());
  double speed = mobility.speed;
  double travelled = 0.0;
  for (std::size_t i = 0; i + 1 < rest.size() && travelled < stopping_distance; ++i) {
    const Vec2 leg = unit(rest[i + 1] - rest[i], incoming);
    const double sine = dot(incoming, leg) > 0.0 ? std::abs(cross(incoming, leg)) : 1.0;
    const double room = swing + travelled * sine;
    const double sideways = std::sqrt(mobility.acceleration * room);
    if (speed * sine > sideways) speed = sideways / sine;
    travelled += distance(rest[i], rest[i + 1]);
  }
  return speed;
}

}  // namespace

Vec2 gate_at(Vec2 from, Vec2 bend, Vec2 to) {
  const Vec2 incoming = unit(bend - from);
  return unit(2 * incoming + unit(to - bend), incoming);
}

LocalPath make_local_path(Vec2 position, std::span<const Vec2> route, const Mobility& mobility,
                          double last_bend_speed) {
  LocalPath path{.count = std::min(route.size(), LocalPath::capacity)};
  double remaining = 0.0;
  for (std::size_t i = path.count; i < route.size(); ++i) {
    remaining += distance(route[i - 1], route[i]);
  }
  path.waypoints[path.count - 1] = {.position = route[path.count - 1] - position,
                                    .remaining = remaining};

  // Backwards, so that each waypoint's speed leaves room to brake for the next.
  for (std::size_t i = path.count - 1; i-- > 0;) {
    const Waypoint& next = path.waypoints[i + 1];
    const Vec2 before = i == 0 ? position : route[i - 1];
    const double leg = distance(route[i], route[i + 1]);
    const double speed =
        std::min({std::sqrt(square(next.speed) + 2 * mobility.planned_braking() * leg),
                  bend_speed(unit(route[i] - before), route.subspan(i), mobility),
                  i + 2 == route.size() ? last_bend_speed : unlimited});
    path.waypoints[i] = {.position = route[i] - position,
                         .gate = gate_at(before, route[i], route[i + 1]),
                         .speed = speed,
                         .remaining = next.remaining + leg};
  }
  return path;
}

}  // namespace omnipitch::navigation
