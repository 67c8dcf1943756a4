#include "omnipitch/viewer/field/clipping.h"

#include <array>

namespace omnipitch::viewer {
namespace {

/// The half plane on the inner side of one of a box's edges.
struct BoxEdge {
  Vec2 inwards;
  Vec2 corner;

  [[nodiscard]] double depth_of(Vec2 point) const { return dot(point - corner, inwards); }
  [[nodiscard]] Vec2 crossing(Vec2 inside, Vec2 outside) const {
    const double depth = depth_of(inside);
    return inside + (outside - inside) * (depth / (depth - depth_of(outside)));
  }
};

std::array<BoxEdge, 4> edges_of(const Box& box) {
  return {{{{1, 0}, box.low}, {{0, 1}, box.low}, {{-1, 0}, box.high}, {{0, -1}, box.high}}};
}

}  // namespace

std::optional<Segment> clip(const Segment& segment, const Box& box) {
  auto [from, to] = segment;
  if (box.contains(from) && box.contains(to)) return segment;
  for (const BoxEdge& edge : edges_of(box)) {
    const bool starts_inside = edge.depth_of(from) >= 0;
    const bool ends_inside = edge.depth_of(to) >= 0;
    if (!starts_inside && !ends_inside) return std::nullopt;
    if (!starts_inside) from = edge.crossing(to, from);
    if (!ends_inside) to = edge.crossing(from, to);
  }
  if (!is_finite(from) || !is_finite(to)) return std::nullopt;
  return Segment{box.nearest_to(from), box.nearest_to(to)};  // rounding can be gross, far away
}

void clip(std::vector<Vec2>& corners, const Box& box) {
  if (std::ranges::all_of(corners, [&](Vec2 corner) { return box.contains(corner); })) return;
  std::vector<Vec2> kept;
  for (const BoxEdge& edge : edges_of(box)) {
    kept.clear();
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Vec2 corner = corners[i];
      const Vec2 next = corners[(i + 1) % corners.size()];
      const bool is_inside = edge.depth_of(corner) >= 0;
      if (is_inside) kept.push_back(corner);
      if (is_inside == (edge.depth_of(next) >= 0)) continue;
      kept.push_back(is_inside ? edge.crossing(corner, next) : edge.crossing(next, corner));
    }
    corners.swap(kept);
  }
  if (!std::ranges::all_of(corners, is_finite)) corners.clear();
  for (Vec2& corner : corners) corner = box.nearest_to(corner);
}

}  // namespace omnipitch::viewer
