#pragma once

#include <functional>
#include <string>

#include "omnipitch/bridge/camera/camera_model.h"
#include "omnipitch/bridge/camera/picture.h"

namespace omnipitch::bridge {

/// What a cheap camera does to a picture.
struct Flaws {
  int blur = 0;               // passes of a 3 by 3 binomial filter
  double glare = 0.0;         // of 255, added in the middle of a bright spot
  double dimming = 0.0;       // share of the light that is lost in the corners
  Vec3 light{1.0, 1.0, 1.0};  // a factor on each channel
};

[[nodiscard]] Picture with_flaws(Picture picture, const Flaws& flaws);

/// `paint` gives the colour at a point, in pixels. Each pixel is the mean of four points.
[[nodiscard]] Picture painted(int width, int height, const std::function<Vec3(Vec2)>& paint);

/// At a quality that halves the resolution of colour, and rings at edges.
[[nodiscard]] std::string jpeg_of(const Picture& picture);

/// Through JPEG and back.
[[nodiscard]] Picture compressed(const Picture& picture);

}  // namespace omnipitch::bridge
