#include "omnipitch/server/experiments/compare/best_trip.h"

#include "omnipitch/server/scenario/reachability.h"

namespace omnipitch {

double least_time(double length, const Limits& limits) {
  const double run_up = square(limits.max_speed) / (2 * limits.max_acceleration);  // m
  if (length < run_up) return std::sqrt(2 * length / limits.max_acceleration);
  return (length + run_up) / limits.max_speed;
}

BestTrips::BestTrips(const Scenario& scenario, const Scene& start)
    : world_(scenario.world), start_(start), still_obstacles_(still_obstacles(scenario, &start)) {}

std::optional<BestTrip> BestTrips::of(BodyId robot, std::span<const Vec2> goals, double tolerance) {
  if (goals.empty()) return std::nullopt;
  const double radius = world_.hull_of(robot, {}, 0.0).inner_radius();
  const FreeSpace& space =
      spaces_.try_emplace(radius, world_, radius, still_obstacles_).first->second;

  double length = 0.0;
  Disc from{start_.bodies[robot].position};
  for (const Vec2 goal : goals) {
    const std::optional<double> leg = space.shortest_path(from.centre, goal);
    if (!leg) return std::nullopt;
    length += std::max(*leg - from.radius - tolerance, 0.0);
    from = {goal, tolerance};
  }
  if (length <= 0.0) return std::nullopt;
  return BestTrip{.length = length, .time = least_time(length, world_.spec_of(robot).limits)};
}

}  // namespace omnipitch
