#include "omnipitch/physics/proximity.h"

namespace omnipitch {
namespace {

constexpr double slack = 0.005;  // m, for Box2D's skin and the curve of a path

}  // namespace

Proximity::Proximity(const World& world)
    : world_(world),
      grid_(world.pitch.outer_corner(), world.bodies.size()),
      reaches_(world.bodies.size()),
      wall_free_(world.bodies.size()) {}

const std::vector<BodyId>& Proximity::at_risk(const Scene& before, const Scene& after) {
  const auto travel = [&](BodyId id) {
    return after.bodies[id].position - before.bodies[id].position;
  };

  // A blow can send a robot anywhere at the striker's speed, and the ball at twice that.
  double longest_squared = 0.0;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (id == world_.ball || !before.bodies[id].present) continue;
    longest_squared = std::max(longest_squared, dot(travel(id), travel(id)));
  }
  const double longest = std::sqrt(longest_squared);

  grid_.clear();
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (!before.bodies[id].present) continue;
    const double farthest = id == world_.ball ? length(travel(id)) + 2 * longest : longest;
    reaches_[id] = {before.bodies[id].position, world_.bodies[id].radius + farthest + slack};
    grid_.add(id, reaches_[id]);
  }
  grid_.sort();

  at_risk_.clear();
  ball_is_hemmed_in_ = false;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (!before.bodies[id].present) continue;
    // Obstacles pass through walls and each other.
    const bool yields = world_.bodies[id].kind != BodyKind::Obstacle;
    int near = yields && reaches_wall(id, reaches_[id]) ? 1 : 0;
    grid_.for_each_overlap(reaches_[id], [&](BodyId other) {
      if (other != id && (yields || world_.bodies[other].kind != BodyKind::Obstacle)) ++near;
    });
    if (near > 0) at_risk_.push_back(id);
    if (id == world_.ball) ball_is_hemmed_in_ = near > 1;
  }
  return at_risk_;
}

bool Proximity::reaches_wall(BodyId id, const Disc& reach) {
  Disc& free = wall_free_[id];
  const Vec2 moved = reach.centre - free.centre;
  if (free.radius > reach.radius && dot(moved, moved) < square(free.radius - reach.radius))
    return false;

  free = {reach.centre, unlimited};
  for (const Wall& wall : world_.walls)
    free.radius = std::min(free.radius, wall.gap_to(reach.centre));
  return free.radius <= reach.radius;
}

}  // namespace omnipitch
