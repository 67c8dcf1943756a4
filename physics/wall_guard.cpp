#include "omnipitch/physics/wall_guard.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double allowed_overlap = 0.002;  // m; Box2D itself leaves up to 1.5 mm
constexpr double freed_overlap = 0.001;    // m; still touching, so that the contact goes on
constexpr int most_pushes = 4;             // in a corner, one wall pushes it into the other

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

void keep_out_of_walls(std::span<const Wall> walls, double radius, double underside,
                       std::span<const Vec2> path, BodyState& state) {
  const auto wall_around = [&](Vec2 centre) {
    return std::ranges::find_if(walls, [&](const Wall& wall) {
      return wall.height > underside && wall.gap_to(centre) < radius - allowed_overlap;
    });
  };
  auto around = wall_around(state.position);
  for (int push = 0; push < most_pushes && around != walls.end(); ++push) {
    push_out(*around, radius, state);
    around = wall_around(state.position);
  }

  const bool is_wedged = around != walls.end() && wall_around(path.front()) == walls.end();
  const bool is_through = std::ranges::any_of(walls, [&](const Wall& wall) {
    return wall.height > underside && went_through(wall, path, state.position);
  });
  if (is_wedged || is_through) {
    state.position = path.front();
    state.velocity = {};
  }
}

}  // namespace omnipitch
