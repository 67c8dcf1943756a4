#pragma once

#include <algorithm>
#include <optional>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

struct Segment {
  Vec2 from;
  Vec2 to;
};

struct Disc {
  Vec2 centre;
  double radius = 0.0;  // m
};

struct Ray {
  Vec2 origin;
  Vec2 along;  // unit vector
};

[[nodiscard]] inline Vec2 nearest_point(const Segment& segment, Vec2 point) {
  const Vec2 span = segment.to - segment.from;
  const double span_squared = dot(span, span);
  if (span_squared == 0.0) return segment.from;
  return segment.from + span * std::clamp(dot(point - segment.from, span) / span_squared, 0.0, 1.0);
}

[[nodiscard]] inline double distance(const Segment& segment, Vec2 point) {
  return distance(nearest_point(segment, point), point);
}

/// The least distance between any two points of the segments.
[[nodiscard]] double distance(const Segment& a, const Segment& b);

/// Whether the segments share a point. Parallel segments never do.
[[nodiscard]] bool crosses(const Segment& a, const Segment& b);

/// How far the ray travels before it meets the disc: 0 from inside, nothing if it misses.
[[nodiscard]] std::optional<double> cast(const Ray& ray, const Disc& disc);

/// The same for all points within `radius` of the segment.
[[nodiscard]] std::optional<double> cast(const Ray& ray, const Segment& segment, double radius);

}  // namespace omnipitch
