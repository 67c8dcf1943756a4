#include "omnipitch/server/scenario/reachability.h"

#include <algorithm>

#include "omnipitch/server/scenario/obstacle_paths.h"

namespace omnipitch {
namespace {

/// Of the disc that fits wherever the robot does. Contacts give a little, so it is smaller.
double passing_radius(const World& world, BodyId robot) {
  constexpr double give = 0.002;  // m
  const double inner = world.hull_of(robot, {}, 0.0).inner_radius();
  return std::max(inner - give, inner / 2);
}

}  // namespace

std::vector<Disc> still_obstacles(const Scenario& scenario, const Scene* scene) {
  std::vector<Disc> discs;
  for (const ScriptedObstacle& obstacle : scenario.obstacles) {
    const Body& body = scenario.world.bodies[obstacle.id];
    if (body.comes_and_goes || !stands_still(obstacle.script)) continue;
    const std::optional<Vec2> place =
        scene != nullptr ? scene->bodies[obstacle.id].position : start_of(obstacle.script);
    if (place) discs.push_back({*place, body.radius});
  }
  return discs;
}

Reachability::Reachability(const Scenario& scenario, const Scene* scene)
    : scenario_(scenario), obstacles_(still_obstacles(scenario, scene)) {
  const World& world = scenario.world;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    largest_radius_ = std::max(largest_radius_, passing_radius(world, id));
  }
}

bool Reachability::has_route(BodyId robot, Vec2 from, Vec2 to) {
  return has_route_into(robot, from, {to, scenario_.tasks[robot].goal_tolerance});
}

bool Reachability::has_route_into(BodyId robot, Vec2 from, const Disc& goal) {
  if (distance(from, goal.centre) <= goal.radius) return true;
  // Where the largest robot gets through, all do. That spares a crowd of many sizes the work.
  if (regions_for(largest_radius_).connects(from, goal)) return true;
  const Regions& regions = regions_for(passing_radius(scenario_.world, robot));
  return !regions.fits_at(from) || regions.connects(from, goal);
}

const Regions& Reachability::regions_for(double radius) {
  return regions_.try_emplace(radius, scenario_.world, radius, obstacles_).first->second;
}

}  // namespace omnipitch
