#include "omnipitch/server/experiments/compare/best_trip.h"

#include "omnipitch/server/scenario/reachability.h"

namespace omnipitch {

double least_time(double length, const Limits& limits) {
  const double run_up = square(limits.max_speed) / (2 * limits.max_acceleration);  // m
  if (length < run_up) return std::sqrt(2 * length / limits.max_acceleration);
  return (length + run_up) / limits.max_speed;
}

BestTrips::BestTrips(const Scenario& scenario)
    : world_(scenario.world), still_obstacles_(still_obstacles(scenario)) {}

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
