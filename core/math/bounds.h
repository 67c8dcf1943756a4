#pragma once

#include "omnipitch/core/math/geometry.h"

namespace omnipitch {

/// A rectangle along the axes. The default is empty.
struct Bounds {
  Vec2 low{unlimited, unlimited};
  Vec2 high{-unlimited, -unlimited};

  [[nodiscard]] static Bounds around(Vec2 point, double range = 0.0) {
    return {point - Vec2{range, range}, point + Vec2{range, range}};
  }
  [[nodiscard]] static Bounds around(const Segment& line, double range = 0.0) {
    return around(line.from, range).joined(around(line.to, range));
  }

  [[nodiscard]] bool is_empty() const { return low.x > high.x || low.y > high.y; }
  [[nodiscard]] Vec2 centre() const { return (low + high) / 2; }
  [[nodiscard]] Vec2 size() const { return high - low; }

  [[nodiscard]] Bounds joined(const Bounds& other) const {
    return {{std::min(low.x, other.low.x), std::min(low.y, other.low.y)},
            {std::max(high.x, other.high.x), std::max(high.y, other.high.y)}};
  }

  /// Larger by `margin` on each side. A negative margin shrinks it, at most to its centre.
  [[nodiscard]] Bounds grown(double margin) const {
    const Vec2 by{std::max(margin, -size().x / 2), std::max(margin, -size().y / 2)};
    return {low - by, high + by};
  }

  [[nodiscard]] Vec2 nearest(Vec2 point) const {
    return {std::max(low.x, std::min(point.x, high.x)), std::max(low.y, std::min(point.y, high.y))};
  }
  [[nodiscard]] bool contains(Vec2 point) const { return depth_of(point) >= 0.0; }

  /// From `point` to the nearest side, in m; negative outside.
  [[nodiscard]] double depth_of(Vec2 point) const {
    return std::min({point.x - low.x, high.x - point.x, point.y - low.y, high.y - point.y});
  }

  [[nodiscard]] double squared_distance_to(Vec2 point) const {
    const Vec2 offset = nearest(point) - point;
    return dot(offset, offset);
  }
};

}  // namespace omnipitch
