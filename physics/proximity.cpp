#include "omnipitch/physics/proximity.h"

namespace omnipitch {
namespace {

constexpr double slack = 0.002;  // m, for the curve of a path

/// That one body can meet in a tick. Obstacles may all lie on one spot, and Box2D would then take
/// time and memory for every pair of them.
constexpr int most_obstacles = 200;

}  // namespace

Proximity::Proximity(const World& world)
    : world_(world), grid_(world.bodies.size(), world.bounds()) {
  movers_.reserve(world.bodies.size());
  for (const Body& body : world.bodies) {
    movers_.push_back({.hull = {.radius = body.radius}, .yields = body.kind != BodyKind::Obstacle});
  }
  found_.bodies.reserve(world.bodies.size());
  found_.reaches.reserve(world.bodies.size());
}

const Encounters& Proximity::find(const Scene& before, const Scene& after) {
  for (const BodyId id : found_.bodies) movers_[id].is_involved = false;
  found_.bodies.clear();
  found_.near_ball.clear();
  found_.reaches.clear();
  found_.ball_is_hemmed_in = false;
  survey(before, after);

  for (BodyId id = 0; id < movers_.size(); ++id) {
    Mover& mover = movers_[id];
    if (!mover.yields || !before.bodies[id].present) continue;
    if (meets_wall(mover)) involve(id);
    for_each_in_reach(id, [&](BodyId other_id) {
      const Mover& other = movers_[other_id];
      const Segment relative_path{mover.hull.centre,
                                  mover.hull.centre + mover.travel - other.travel};
      const double touching = mover.hull.radius + other.hull.radius + slack;
      if (distance(relative_path, other.hull.centre) <= touching) involve(id);
    });
  }

  // The list grows as it is read: what is hit may hit more.
  std::size_t next = 0;
  while (next < found_.bodies.size()) {
    const BodyId id = found_.bodies[next++];
    if (!movers_[id].yields) continue;
    int obstacles = 0;
    for_each_in_reach(id, [&](BodyId other) {
      if (movers_[other].yields || ++obstacles <= most_obstacles) involve(other);
    });
  }
  std::ranges::sort(found_.bodies);
  for (const BodyId id : found_.bodies) {
    if (movers_[id].yields) found_.reaches.push_back({movers_[id].hull.centre, movers_[id].reach});
  }

  if (world_.ball && movers_[*world_.ball].is_involved) look_around_ball(*world_.ball);
  return found_;
}

void Proximity::survey(const Scene& before, const Scene& after) {
  double longest_squared = 0.0;
  for (BodyId id = 0; id < movers_.size(); ++id) {
    if (!before.bodies[id].present) continue;
    Mover& mover = movers_[id];
    mover.hull.centre = before.bodies[id].position;
    mover.travel = after.bodies[id].position - mover.hull.centre;
    if (id == world_.ball) continue;
    longest_squared = std::max(longest_squared, dot(mover.travel, mover.travel));
  }

  // A blow can send a robot anywhere at the striker's speed, and the ball at twice that.
  const double longest = std::sqrt(longest_squared);
  grid_.clear();
  for (BodyId id = 0; id < movers_.size(); ++id) {
    if (!before.bodies[id].present) continue;
    Mover& mover = movers_[id];
    const double farthest = id == world_.ball ? length(mover.travel) + 2 * longest : longest;
    mover.reach = mover.hull.radius + farthest + slack;
    grid_.add(id, {mover.hull.centre, mover.reach});
  }
  grid_.sort();
}

bool Proximity::meets_wall(Mover& mover) const {
  const Segment path{mover.hull.centre, mover.hull.centre + mover.travel};
  const double touching = mover.hull.radius + slack;
  const auto is_clear = [&](Vec2 centre) {
    const Vec2 offset = centre - mover.wall_free.centre;
    const double room = mover.wall_free.radius - touching;
    return room > 0.0 && dot(offset, offset) < square(room);
  };
  if (is_clear(path.from) && is_clear(path.to)) return false;

  const double stride = length(mover.travel);
  bool meets = false;
  mover.wall_free = {path.to, unlimited};
  const auto could_matter = [&](const Bounds& group) {
    const double range = std::max(mover.wall_free.radius, touching + stride);
    return group.squared_distance_to(path.to) <= square(range);
  };
  world_.search_walls(path.to, could_matter, [&](std::uint32_t index) {
    const Wall& wall = world_.walls[index];
    const double gap = wall.gap_to(path.to);
    mover.wall_free.radius = std::min(mover.wall_free.radius, gap);
    if (meets || gap > touching + stride) return;
    meets = gap <= touching || distance(path, wall.line) - wall.thickness / 2 <= touching;
  });
  return meets;
}

void Proximity::involve(BodyId id) {
  if (movers_[id].is_involved) return;
  movers_[id].is_involved = true;
  found_.bodies.push_back(id);
}

void Proximity::look_around_ball(BodyId ball) {
  for_each_in_reach(ball, [&](BodyId other) { found_.near_ball.push_back(other); });
  const Mover& mover = movers_[ball];
  const bool is_near_wall = world_.gap_to_walls({.centre = mover.hull.centre}) <= mover.reach;
  found_.ball_is_hemmed_in = found_.near_ball.size() + (is_near_wall ? 1 : 0) > 1;
}

}  // namespace omnipitch
