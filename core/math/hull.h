#pragma once

#include <span>

#include "omnipitch/core/math/geometry.h"

namespace omnipitch {

/// The outline of a body at one pose: a disc, or a convex polygon within that disc.
struct Hull {
  Vec2 centre;
  double radius = 0.0;            // m
  std::span<const Vec2> corners;  // m in the body's frame, counter-clockwise; none for a disc
  Vec2 axis{1.0, 0.0};            // unit vector along the body's x

  [[nodiscard]] bool is_round() const { return corners.empty(); }

  /// Calls `visit(segment)` for each side of a polygon, counter-clockwise, in the field's frame.
  template <class Visit>
  void for_each_side(Visit visit) const {
    if (is_round()) return;
    Vec2 from = centre + from_frame(corners.back(), axis);
    for (const Vec2 corner : corners) {
      const Vec2 to = centre + from_frame(corner, axis);
      visit(Segment{from, to});
      from = to;
    }
  }

  // In m. Where the two overlap, each is negative: minus the least move that would part them.
  [[nodiscard]] double gap_to(Vec2 point) const { return gap_to(Segment{point, point}); }
  [[nodiscard]] double gap_to(const Segment& line) const;
  [[nodiscard]] double gap_to(const Hull& other) const;

  /// Of the largest disc around the centre that lies within it, in m.
  [[nodiscard]] double inner_radius() const { return is_round() ? radius : -gap_to(centre); }
};

/// Whether the corners go once around the origin, counter-clockwise, and turn left at each.
[[nodiscard]] bool is_convex_around_origin(std::span<const Vec2> corners);

/// The distance from the origin to the furthest corner, in m.
[[nodiscard]] double circumradius(std::span<const Vec2> corners);

}  // namespace omnipitch
