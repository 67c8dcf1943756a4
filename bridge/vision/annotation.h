#pragma once

#include "omnipitch/bridge/vision/photograph.h"
#include "omnipitch/bridge/vision/tracker.h"

namespace omnipitch::bridge {

/// The bytes of a PNG file: the picture with the floor's axes and a mark at every half metre, and
/// with a named ring around all that the tracker saw in it. With a `world`, also its walls and its
/// map's outline, where they meet the floor.
[[nodiscard]] std::string annotated_png(Picture picture, const Tracker& tracker,
                                        const World* world = nullptr);

/// Likewise for a photograph: what was found, what was turned down and why, and the region.
[[nodiscard]] std::string annotated_png(Picture picture, const PhotoFindings& findings,
                                        std::span<const Vec2> region);

}  // namespace omnipitch::bridge
