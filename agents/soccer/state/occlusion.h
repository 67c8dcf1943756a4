#pragma once

#include "omnipitch/core/math/geometry.h"

namespace omnipitch::soccer {

/// An interval of a goal line, as y in m. Either end may be infinite.
struct GoalInterval {
  double low;
  double high;
};

/// The part of the line at `x` that the disc hides from `eye`. The line must lie towards +x.
[[nodiscard]] std::optional<GoalInterval> occluded_interval(const Disc& disc, Vec2 eye, double x);

}  // namespace omnipitch::soccer
