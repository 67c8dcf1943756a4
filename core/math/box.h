#pragma once

#include <algorithm>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// An axis-aligned rectangle. On the screen it is in pixels, and `low` is its top left corner.
struct Box {
  Vec2 low;
  Vec2 high;

  [[nodiscard]] static Box around(Vec2 centre, Vec2 size) {
    return {centre - size / 2, centre + size / 2};
  }

  [[nodiscard]] Vec2 size() const { return high - low; }
  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] Vec2 centre() const { return (low + high) / 2; }
  [[nodiscard]] Vec2 left_middle() const { return {low.x, centre().y}; }

  /// False for a point that is not a number.
  [[nodiscard]] bool contains(Vec2 point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  [[nodiscard]] Vec2 nearest_to(Vec2 point) const {
    return {std::max(low.x, std::min(point.x, high.x)), std::max(low.y, std::min(point.y, high.y))};
  }
  /// Grows just enough to contain the point.
  void include(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  [[nodiscard]] Box grown(double x, double y) const {
    return {low - Vec2{x, y}, high + Vec2{x, y}};
  }
  [[nodiscard]] Box grown(double margin) const { return grown(margin, margin); }

  // For laying out a screen: each removes a strip from one side, and returns it.
  Box cut_left(double size) {
    const Vec2 start = low;
    low.x = std::min(high.x, low.x + size);
    return {start, {low.x, high.y}};
  }
  Box cut_right(double size) {
    const Vec2 end = high;
    high.x = std::max(low.x, high.x - size);
    return {{high.x, low.y}, end};
  }
  Box cut_top(double size) {
    const Vec2 start = low;
    low.y = std::min(high.y, low.y + size);
    return {start, {high.x, low.y}};
  }
  Box cut_bottom(double size) {
    const Vec2 end = high;
    high.y = std::max(low.y, high.y - size);
    return {{low.x, high.y}, end};
  }
};

[[nodiscard]] inline bool is_finite(Vec2 v) { return std::isfinite(v.x) && std::isfinite(v.y); }

}  // namespace omnipitch
