#pragma once

#include <vector>

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// The floor's colour in each part of a picture, which glare and dim corners make uneven.
class LocalFloor {
 public:
  /// Nothing on the floor is wider than `marker_width` pixels.
  void update(const Picture& picture, double marker_width);

  [[nodiscard]] Rgb at(int x, int y) const { return tiles_[(y / side_) * columns_ + x / side_]; }

 private:
  int side_ = 1;  // pixels
  int columns_ = 0;
  std::vector<Rgb> tiles_;
};

}  // namespace omnipitch::bridge
