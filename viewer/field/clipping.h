#pragma once

#include <vector>

#include "omnipitch/core/math/box.h"
#include "omnipitch/core/math/geometry.h"

namespace omnipitch::viewer {

/// The part within the box. Nothing where there is none, or where a number is not finite.
[[nodiscard]] std::optional<Segment> clip(const Segment& segment, const Box& box);

/// The same for a polygon, in place.
void clip(std::vector<Vec2>& corners, const Box& box);

}  // namespace omnipitch::viewer
