#pragma once

#include <span>
#include <vector>

#include "omnipitch/core/math/geometry.h"

namespace omnipitch {

[[nodiscard]] double length_of(std::span<const Vec2> line);

/// From `point` to the nearest place on the line, which has at least one point.
[[nodiscard]] double distance_to(std::span<const Vec2> line, Vec2 point);

/// The same line with points added, so that none are more than `spacing` apart.
[[nodiscard]] std::vector<Vec2> subdivided(std::span<const Vec2> line, double spacing);

/// At least two points along the line, evenly spaced by at most `spacing`, with the same ends.
[[nodiscard]] std::vector<Vec2> resampled(std::span<const Vec2> line, double spacing);

/// The line without the points that can be cut off. `can_cut(first, last)` says whether the
/// straight way between the points with those indices will do.
template <class CanCut>
[[nodiscard]] std::vector<Vec2> shortened(std::span<const Vec2> line, CanCut can_cut) {
  std::vector<Vec2> kept{line.front()};
  for (std::size_t first = 0; first + 1 < line.size();) {
    // Strides double until one fails, and then halve.
    std::size_t last = first + 1;
    bool is_growing = true;
    for (std::size_t stride = 1; stride > 0 && last + 1 < line.size();) {
      const std::size_t tried = std::min(last + stride, line.size() - 1);
      const bool cuts = can_cut(first, tried);
      if (cuts) last = tried;
      is_growing = is_growing && cuts;
      stride = is_growing ? stride * 2 : stride / 2;
    }
    kept.push_back(line[last]);
    first = last;
  }
  return kept;
}

}  // namespace omnipitch
