#pragma once

#include "omnipitch/core/math/bounds.h"
#include "omnipitch/core/math/hull.h"

namespace omnipitch {

/// All points within `radius` of a rectangle. That covers discs, capsules and plain rectangles.
struct Zone {
  Vec2 centre;
  Vec2 axis{1.0, 0.0};  // unit vector along the rectangle's own x
  Vec2 half_size;       // m
  double radius = 0.0;  // m

  [[nodiscard]] static Zone disc(Vec2 centre, double radius);
  [[nodiscard]] static Zone capsule(const Segment& line, double radius);
  /// Along the field's axes, between two opposite corners, and grown by `margin`.
  [[nodiscard]] static Zone rectangle(Vec2 corner, Vec2 opposite, double margin = 0.0);

  /// From `point` to the edge, in m; negative inside.
  [[nodiscard]] double gap_to(Vec2 point) const {
    const Vec2 local = to_frame(point - centre, axis);
    const Vec2 beyond = Vec2{std::abs(local.x), std::abs(local.y)} - half_size;
    const Vec2 outside{std::max(beyond.x, 0.0), std::max(beyond.y, 0.0)};
    return length(outside) + std::min(std::max(beyond.x, beyond.y), 0.0) - radius;
  }
  /// The same from a hull.
  [[nodiscard]] double gap_to_hull(const Hull& hull) const;

  [[nodiscard]] Bounds bounds() const;

  /// The unit vector at `point` along which the gap grows fastest.
  [[nodiscard]] Vec2 outward(Vec2 point) const;

  /// Whether any point of `line` is inside, or less than `gap` from the edge.
  [[nodiscard]] bool is_within(double gap, const Segment& line) const;

  friend bool operator==(const Zone&, const Zone&) = default;
};

}  // namespace omnipitch
