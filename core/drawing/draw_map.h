#pragma once

#include "omnipitch/core/drawing/draw_world.h"

namespace omnipitch {

/// The most rectangles that a map is drawn with. Where more are in view, it is drawn coarser.
inline constexpr std::size_t most_map_blocks = 40'000;

/// A part of `draw_field`: the occupied and unknown cells of the world's map, and its frame.
/// Cells that are much smaller than a point are merged, so that no thin wall is lost.
void add_map_shapes(Drawing& drawing, const World& world, const DrawOptions& options);

}  // namespace omnipitch
