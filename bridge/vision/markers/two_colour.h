#pragma once

#include "omnipitch/bridge/vision/image/plane_view.h"

namespace omnipitch::bridge {

/// Roughly where the top's centre is, if `blob` is one of its halves.
[[nodiscard]] std::optional<Vec2> guess_centre(const PlaneView& view, const TwoColourTop& top,
                                               const Blob& blob);

/// Measures a top whose centre is within a third of its radius of `guess`: the position from its
/// rim, and the heading from the seam between its colours. Unlike the colours' centroids, these are
/// not shifted by something that covers a part of it, or by a neighbour of the same colour.
[[nodiscard]] std::optional<Detection> measure_top(const PlaneView& view, const TwoColourTop& top,
                                                   Vec2 guess);

}  // namespace omnipitch::bridge
