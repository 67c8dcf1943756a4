#include "omnipitch/physics/wall_guard.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double freed_overlap = 0.001;  // m; still touching, so that the contact goes on
constexpr int most_pushes = 4;           // in a corner, one wall pushes it into the other

void push_out(const Wall& wall, double radius, BodyState& state) {
  const Vec2 outwards = unit(state.position - nearest_point(wall.line, state.position),
                             left_of(unit(wall.line.to - wall.line.from)));
  state.position += outwards * (radius - freed_overlap - wall.gap_to(state.position));
  state.velocity -= outwards * std::min(0.0, dot(state.velocity, outwards));
}

bool went_through(const Wall& wall, std::span<const Vec2> path, Vec2 end) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (!crosses({path[i], i + 1 < path.size() ? path[i + 1] : end}, wall.line)) continue;
    // A body that was placed on the line may leave on either side.
    return distance(wall.line, path.front()) > freed_overlap;
  }
  return false;
}

}  // namespace

void keep_out_of_walls(const World& world, double radius, double underside,
                       std::span<const Vec2> path, BodyState& state) {
  const auto wall_around = [&](Vec2 centre) {
    const Wall* found = nullptr;
    world.for_each_wall_near(centre, radius, [&](const Wall& wall) {
      const bool overlaps =
          wall.height > underside && wall.gap_to(centre) < radius - allowed_wall_overlap;
      if (overlaps && (found == nullptr || &wall < found)) found = &wall;  // whatever the order
    });
    return found;
  };

  const Wall* around = wall_around(state.position);
  for (int push = 0; push < most_pushes && around != nullptr; ++push) {
    push_out(*around, radius, state);
    around = wall_around(state.position);
  }
  const bool is_wedged = around != nullptr && wall_around(path.front()) == nullptr;

  double travel = 0.0;
  for (const Vec2 point : path) travel = std::max(travel, distance(point, state.position));
  bool is_through = false;
  world.for_each_wall_near(state.position, travel, [&](const Wall& wall) {
    is_through =
        is_through || (wall.height > underside && went_through(wall, path, state.position));
  });

  if (is_wedged || is_through) {
    state.position = path.front();
    state.velocity = {};
  }
}

void keep_robot_out_of_walls(const World& world, BodyId robot, const BodyState& before,
                             BodyState& state) {
  const Hull start = world.hull_of(robot, before.position, before.heading);
  keep_out_of_walls(world, start.inner_radius(), 0.0, {&before.position, 1}, state);
  if (start.is_round()) return;

  // There is no one way to push a polygon out, so it stays where it was.
  const double gap = world.gap_to_walls(world.hull_of(robot, state.position, state.heading));
  if (gap < -2 * allowed_wall_overlap && gap < world.gap_to_walls(start)) {
    state = {.position = before.position, .heading = before.heading};
  }
}

}  // namespace omnipitch
