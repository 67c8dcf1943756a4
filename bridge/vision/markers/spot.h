#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// A ball or a goal mark: one colour, and no heading.
struct Spot {
  ColourId colour = colour::Orange;
  double radius = 0.0215;  // m
  bool is_ball = false;    // it moves fast, and robots often hide a part of it
};

[[nodiscard]] Marker spot_marker(const Spot& spot);

}  // namespace omnipitch::bridge
