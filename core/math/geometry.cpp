#include "omnipitch/core/math/geometry.h"

namespace omnipitch {
namespace {

/// The multiple of `along` that leads from `origin` on to the segment, if any does.
std::optional<double> meet(Vec2 origin, Vec2 along, const Segment& segment) {
  const Vec2 span = segment.to - segment.from;
  const double sine = cross(along, span);
  if (sine == 0.0) return std::nullopt;

  const Vec2 offset = segment.from - origin;
  const double share_of_span = cross(offset, along) / sine;
  const double multiple = cross(offset, span) / sine;
  if (share_of_span < 0.0 || share_of_span > 1.0 || multiple < 0.0) return std::nullopt;
  return multiple;
}

}  // namespace

double distance(const Segment& a, const Segment& b) {
  if (crosses(a, b)) return 0.0;
  return std::min({distance(a, b.from), distance(a, b.to), distance(b, a.from), distance(b, a.to)});
}

bool crosses(const Segment& a, const Segment& b) {
  return meet(a.from, a.to - a.from, b).value_or(unlimited) <= 1.0;
}

std::optional<double> cast(const Ray& ray, const Disc& disc) {
  const Vec2 centre = to_frame(disc.centre - ray.origin, ray.along);
  if (dot(centre, centre) <= square(disc.radius)) return 0.0;
  if (centre.x < 0.0 || std::abs(centre.y) > disc.radius) return std::nullopt;
  return centre.x - std::sqrt(square(disc.radius) - square(centre.y));
}

std::optional<double> cast(const Ray& ray, const Segment& segment, double radius) {
  if (distance(segment, ray.origin) <= radius) return 0.0;

  const Vec2 side = left_of(unit(segment.to - segment.from)) * radius;
  const double nearest = std::min({
      meet(ray.origin, ray.along, {segment.from + side, segment.to + side}).value_or(unlimited),
      meet(ray.origin, ray.along, {segment.from - side, segment.to - side}).value_or(unlimited),
      cast(ray, Disc{segment.from, radius}).value_or(unlimited),
      cast(ray, Disc{segment.to, radius}).value_or(unlimited),
  });
  if (nearest == unlimited) return std::nullopt;
  return nearest;
}

}  // namespace omnipitch
