#include "omnipitch/server/experiments/compare/best_trip.h"

#include <algorithm>

#include "omnipitch/core/overloaded.h"

namespace omnipitch {
namespace {

/// Where the obstacle stands throughout, if it does.
std::optional<Vec2> fixed_place(const Script& script) {
  using Place = std::optional<Vec2>;
  return std::visit(
      Overloaded{
          [](const LineScript& line) {
            return line.velocity == Vec2{} && line.amplitude == Vec2{} ? Place(line.start)
                                                                       : Place();
          },
          [](const WaypointScript& path) {
            const Vec2 first = path.points.front().position;
            const auto is_there = [&](const Waypoint& point) { return point.position == first; };
            return std::ranges::all_of(path.points, is_there) ? Place(first) : Place();
          },
          [](const auto&) { return Place(); },
      },
      script);
}

}  // namespace

double least_time(double length, const Limits& limits) {
  const double run_up = square(limits.max_speed) / (2 * limits.max_acceleration);  // m
  if (length < run_up) return std::sqrt(2 * length / limits.max_acceleration);
  return (length + run_up) / limits.max_speed;
}

BestTrips::BestTrips(const Scenario& scenario) : world_(scenario.world) {
  for (const ScriptedObstacle& obstacle : scenario.obstacles) {
    const Body& body = world_.bodies[obstacle.id];
    const std::optional<Vec2> place = fixed_place(obstacle.script);
    if (place && !body.comes_and_goes) still_obstacles_.push_back({*place, body.radius});
  }
}

std::optional<BestTrip> BestTrips::of(BodyId robot, Vec2 start, const Task& task) {
  if (!task.goal) return std::nullopt;
  const double radius = world_.hull_of(robot, start, 0.0).inner_radius();
  const FreeSpace& space =
      spaces_.try_emplace(radius, world_, radius, still_obstacles_).first->second;
  const double length = space.shortest_path(start, *task.goal).value_or(0.0) - task.goal_tolerance;
  if (length <= 0.0) return std::nullopt;
  return BestTrip{.length = length, .time = least_time(length, world_.spec_of(robot).limits)};
}

}  // namespace omnipitch
