#pragma once

#include "omnipitch/viewer/gui/gui.h"
#include "omnipitch/viewer/gui/image.h"

namespace omnipitch::viewer {

/// Draws a frame over `image` as a graphics card would. A triangle has one colour, and only its
/// opacity varies, which is all that the viewer draws.
///
/// SDL's own software renderer moves every vertex to a whole pixel, which destroys the fringes
/// with which Dear ImGui smooths its edges.
void rasterise(const ImDrawData& frame, const Atlas& atlas, Image& image);

}  // namespace omnipitch::viewer
