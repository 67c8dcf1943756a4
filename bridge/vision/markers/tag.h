#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"
#include "omnipitch/bridge/vision/opencv/tags.h"

namespace omnipitch::bridge {

/// A printed tag with a white margin. Its upper edge is the robot's front.
struct TagTop {
  TagFamily family = TagFamily::Aruco4x4;
  std::optional<std::uint32_t> number;  // without one, any is found, at nearly any size
  double size = 0.12;                   // m, of the black square
};

[[nodiscard]] Marker tag_marker(const TagTop& top);

}  // namespace omnipitch::bridge
