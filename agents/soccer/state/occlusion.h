#pragma once

#include "omnipitch/core/math/geometry.h"

namespace omnipitch::soccer {

/// A stretch of a goal line, by its y in m. Either end may be infinite.
struct Shadow {
  double low;
  double high;
};

/// What the disc hides of the line at `x`, seen from `eye`. The line lies towards +x.
[[nodiscard]] std::optional<Shadow> shadow_of(const Disc& disc, Vec2 eye, double x);

}  // namespace omnipitch::soccer
