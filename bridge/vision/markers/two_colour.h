#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

/// A round top, split across the robot's heading.
struct TwoColourTop {
  ColourId front = colour::Green;
  ColourId back = colour::Red;
  double radius = 0.09;  // m
};

[[nodiscard]] Marker two_colour_marker(const TwoColourTop& top = {});

}  // namespace omnipitch::bridge
