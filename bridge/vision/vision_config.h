#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// Things without a marker, which only depth shows.
struct UnmarkedConfig {
  std::uint32_t count = 0;   // of discs to cover them with; 0 ignores them
  double radius = 0.12;      // m, of each disc
  double min_height = 0.06;  // m
};

struct VisionConfig {
  CameraConfig camera;
  ColourConfig colours;
  UnmarkedConfig unmarked;
};

}  // namespace omnipitch::bridge
