#pragma once

#include <span>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch::bridge {

/// A point of a pattern, and where it was seen. Both are in m.
struct PointPair {
  Vec2 pattern;
  Vec2 seen;
};

struct PatternFit {
  Vec2 position;  // m, of the pattern's origin
  Vec2 forward;   // a unit vector
  double scale = 1.0;
  double worst_error = 0.0;  // m, of any one point
};

/// The shift, turn and scale that bring the pattern nearest to what was seen, by least squares.
[[nodiscard]] PatternFit fit_pattern(std::span<const PointPair> pairs);

}  // namespace omnipitch::bridge
