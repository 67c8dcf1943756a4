#include "omnipitch/bridge/contacts.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double least_visible_gap = 0.002;  // m

void add_body_contacts(const World& world, const Scene& scene, BodyId id,
                       std::vector<Contact>& contacts) {
  const BodyState& state = scene.bodies[id];
  const Hull hull = scene.hull(world, id);
  for (BodyId other = id + 1; other < world.body_count(); ++other) {
    const BodyState& second = scene.bodies[other];
    const bool has_robot =
        world.bodies[id].kind == BodyKind::Robot || world.bodies[other].kind == BodyKind::Robot;
    if (!has_robot || !second.present || other == world.ball) continue;

    if (hull.gap_to(scene.hull(world, other)) > least_visible_gap) continue;
    const Vec2 between = second.position - state.position;
    contacts.push_back(
        {.body = id,
         .other = other,
         .closing_speed = std::max(0.0, dot(state.velocity - second.velocity, unit(between)))});
  }
}

void add_wall_contacts(const World& world, const BodyState& state, BodyId id,
                       std::vector<Contact>& contacts) {
  const Hull hull = world.hull_of(id, state.position, state.heading);
  const double reach = hull.radius + least_visible_gap;
  const auto is_near = [&](const Bounds& group) {
    return group.squared_distance_to(hull.centre) <= square(reach);
  };
  world.search_walls(hull.centre, is_near, [&](std::uint32_t index) {
    const Wall& wall = world.walls[index];
    if (wall.gap_to_hull(hull) > least_visible_gap) return;
    const Vec2 towards = unit(nearest_point(wall.line, state.position) - state.position);
    contacts.push_back({.kind = ContactKind::Wall,
                        .body = id,
                        .other = index,
                        .closing_speed = std::max(0.0, dot(state.velocity, towards))});
  });
}

}  // namespace

void infer_contacts(const World& world, const Scene& scene, std::vector<Contact>& contacts) {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (!scene.bodies[id].present || id == world.ball) continue;
    add_body_contacts(world, scene, id, contacts);
    if (world.bodies[id].kind == BodyKind::Robot)
      add_wall_contacts(world, scene.bodies[id], id, contacts);
  }
}

int count_blockers(const World& world, const Scene& scene, BodyId robot,
                   const std::vector<bool>& is_physical) {
  // A blocked robot is predicted ahead of where it is, and real hulls are not quite their models.
  double reach = 0.04;  // m
  const Hull hull = scene.hull(world, robot);
  if (world.ball) {
    const BodyState& ball = scene.bodies[*world.ball];
    const double diameter = 2 * world.ball_spec.radius;
    const bool may_be_wedged = !ball.present || hull.gap_to(ball.position) < reach + diameter;
    if (may_be_wedged) reach += diameter;
  }
  int count = 0;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (id != robot && is_physical[id] && scene.bodies[id].present &&
        hull.gap_to(scene.hull(world, id)) < reach)
      ++count;
  }
  world.for_each_wall_near(hull.centre, hull.radius + reach, [&](const Wall& wall) {
    if (wall.gap_to_hull(hull) < reach) ++count;
  });
  return count;
}

}  // namespace omnipitch::bridge
