#include "omnipitch/physics/wall_guard.h"

namespace omnipitch {
namespace {

constexpr double allowed_overlap = 0.002;  // m; Box2D itself leaves up to 1.5 mm

void push_out(const Wall& wall, double radius, BodyState& state) {
  const double overlap = radius - wall.gap_to(state.position);
  if (overlap <= allowed_overlap) return;

  const Vec2 outwards = unit(state.position - nearest_point(wall.line, state.position),
                             left_of(unit(wall.line.to - wall.line.from)));
  state.position += outwards * (overlap - allowed_overlap);
  state.velocity -= outwards * std::min(0.0, dot(state.velocity, outwards));
}

bool went_through(const Wall& wall, std::span<const Vec2> path, Vec2 end) {
  if (distance(wall.line, path.front()) == 0.0)
    return false;  // placed on it, so either side will do
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (crosses({path[i], i + 1 < path.size() ? path[i + 1] : end}, wall.line)) return true;
  }
  return false;
}

}  // namespace

void keep_out_of_walls(std::span<const Wall> walls, double radius, double underside,
                       std::span<const Vec2> path, BodyState& state) {
  for (const Wall& wall : walls) {
    if (wall.height > underside) push_out(wall, radius, state);
  }
  for (const Wall& wall : walls) {
    if (wall.height > underside && went_through(wall, path, state.position)) {
      state.position = path.front();
      state.velocity = {};
      return;
    }
  }
}

}  // namespace omnipitch
