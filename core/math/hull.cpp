#include "omnipitch/core/math/hull.h"

namespace omnipitch {
namespace {

/// How far `point` lies to the right of the side, which is outside a counter-clockwise polygon.
double beyond(const Segment& side, Vec2 point) {
  return cross(point - side.from, unit(side.to - side.from));
}

/// How far all of `polygon` lies to the right of the side.
double beyond(const Segment& side, const Hull& polygon) {
  double least = unlimited;
  polygon.for_each_side([&](const Segment& own) { least = std::min(least, beyond(side, own.to)); });
  return least;
}

}  // namespace

// Two convex shapes are apart if one lies wholly beyond a side of the other. If none does, the
// side that comes nearest to that gives the depth of the overlap.

double Hull::gap_to(const Segment& line) const {
  if (is_round()) return distance(line, centre) - radius;

  double separation = -unlimited;
  for_each_side([&](const Segment& side) {
    separation = std::max(separation, std::min(beyond(side, line.from), beyond(side, line.to)));
  });
  if (line.from != line.to) {
    separation = std::max({separation, beyond(line, *this), beyond({line.to, line.from}, *this)});
  }
  if (separation <= 0.0) return separation;

  double gap = unlimited;
  for_each_side([&](const Segment& side) {
    gap = std::min(
        {gap, distance(side, line.from), distance(side, line.to), distance(line, side.to)});
  });
  return gap;
}

double Hull::gap_to(const Hull& other) const {
  if (is_round() && other.is_round())
    return distance(centre, other.centre) - (radius + other.radius);
  if (other.is_round()) return gap_to(other.centre) - other.radius;
  if (is_round()) return other.gap_to(centre) - radius;

  double separation = -unlimited;
  for_each_side(
      [&](const Segment& side) { separation = std::max(separation, beyond(side, other)); });
  other.for_each_side(
      [&](const Segment& side) { separation = std::max(separation, beyond(side, *this)); });
  if (separation <= 0.0) return separation;

  double gap = unlimited;
  other.for_each_side([&](const Segment& side) { gap = std::min(gap, gap_to(side)); });
  return gap;
}

bool is_convex_around_origin(std::span<const Vec2> corners) {
  const std::size_t count = corners.size();
  double swept =
      0.0;  // rad; a five-pointed star turns left at each corner too, but goes round twice
  for (std::size_t i = 0; i < count; ++i) {
    const Vec2 a = corners[i];
    const Vec2 b = corners[(i + 1) % count];
    const Vec2 c = corners[(i + 2) % count];
    const bool turns_left = cross(b - a, c - b) > 0.0 && cross(a, b) > 0.0;  // false for NaN
    if (!turns_left) return false;
    swept += std::atan2(cross(a, b), dot(a, b));
  }
  return count >= 3 && swept < 3 * pi;
}

double circumradius(std::span<const Vec2> corners) {
  double radius = 0.0;
  for (const Vec2 corner : corners) radius = std::max(radius, length(corner));
  return radius;
}

}  // namespace omnipitch
