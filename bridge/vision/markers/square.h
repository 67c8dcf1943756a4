#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// A square top of the Very Small Size and MiroSot kind: coloured patches on black.
struct SquareTop {
  double side = 0.075;         // m
  std::vector<Patch> patches;  // from the bottom up
};

/// Throws `InputError` where the patches do not tell which way the top faces.
[[nodiscard]] Marker square_marker(const SquareTop& top);

/// Finds each square top that has a blue or a yellow patch, whatever its layout. That gives its
/// team and its middle, but neither heading nor number.
[[nodiscard]] Marker any_square_marker(double side);

}  // namespace omnipitch::bridge
