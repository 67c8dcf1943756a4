#include "omnipitch/core/math/zone.h"

#include <array>

namespace omnipitch {
namespace {

Vec2 folded(Vec2 v) { return {std::abs(v.x), std::abs(v.y)}; }
Vec2 positive_part(Vec2 v) { return {std::max(v.x, 0.0), std::max(v.y, 0.0)}; }

}  // namespace

Zone Zone::disc(Vec2 centre, double radius) { return {.centre = centre, .radius = radius}; }

Zone Zone::capsule(const Segment& line, double radius) {
  return {.centre = (line.from + line.to) / 2,
          .axis = unit(line.to - line.from),
          .half_size = {distance(line.from, line.to) / 2, 0.0},
          .radius = radius};
}

Zone Zone::rectangle(Vec2 corner, Vec2 opposite, double margin) {
  return {.centre = (corner + opposite) / 2,
          .half_size = folded(opposite - corner) / 2,
          .radius = margin};
}

double Zone::gap_to_hull(const Hull& hull) const {
  if (hull.is_round()) return gap_to(hull.centre) - hull.radius;
  const auto [x, y] = half_size;
  if (x == 0.0 || y == 0.0) {
    const Vec2 half = from_frame(half_size, axis);
    return hull.gap_to(Segment{centre - half, centre + half}) - radius;
  }
  const std::array corners{Vec2{x, y}, Vec2{-x, y}, Vec2{-x, -y}, Vec2{x, -y}};
  return hull.gap_to(Hull{.centre = centre, .corners = corners, .axis = axis}) - radius;
}

Bounds Zone::bounds() const {
  const Vec2 half = folded(axis) * half_size.x + folded(left_of(axis)) * half_size.y;
  return Bounds{centre - half, centre + half}.grown(radius);
}

Vec2 Zone::outward(Vec2 point) const {
  const Vec2 local = to_frame(point - centre, axis);
  const Vec2 beyond = folded(local) - half_size;
  const Vec2 nearest_side = beyond.x > beyond.y ? Vec2{1.0, 0.0} : Vec2{0.0, 1.0};
  const Vec2 out = unit(positive_part(beyond), nearest_side);
  return from_frame({std::copysign(out.x, local.x), std::copysign(out.y, local.y)}, axis);
}

bool Zone::is_within(double gap, const Segment& line) const {
  const Segment local{to_frame(line.from - centre, axis), to_frame(line.to - centre, axis)};
  const Vec2 middle = (local.from + local.to) / 2;
  const Vec2 half_span = (local.to - local.from) / 2;
  const double reach = radius + gap;

  // Two convex shapes are apart if they are apart along one of their sides' normals.
  const Vec2 apart = folded(middle) - folded(half_span) - half_size;
  if (std::max(apart.x, apart.y) >= reach) return false;
  const Vec2 normal = left_of(unit(half_span));
  const double aside = std::abs(dot(middle, normal)) - dot(folded(normal), half_size);
  if (aside >= reach) return false;
  if (std::max({apart.x, apart.y, aside}) <= 0.0) return true;

  // They do not overlap, so one of the two nearest points is an end or a corner.
  const auto [x, y] = half_size;
  return std::min(gap_to(line.from), gap_to(line.to)) < gap ||
         std::min({distance(local, Vec2{x, y}), distance(local, Vec2{-x, y}),
                   distance(local, Vec2{x, -y}), distance(local, Vec2{-x, -y})}) < reach;
}

}  // namespace omnipitch
