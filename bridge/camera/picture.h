#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "omnipitch/bridge/base/vec3.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::bridge {

/// A robot or a ball that other vision software has found.
struct ReportedPose {
  Team team = Team::None;  // None for a ball
  std::uint32_t number = 0;
  Vec2 position;         // m
  double heading = 0.0;  // rad
};

/// What a camera saw at one instant. Both images run row by row from the top left.
struct Picture {
  double time = 0.0;  // s, of the exposure
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgb;     // three bytes a pixel
  std::vector<std::uint16_t> depth;  // a Kinect's raw values in its infrared view; may be empty
  std::optional<std::vector<ReportedPose>> reports;  // from the league's vision, in place of both

  [[nodiscard]] bool contains(int x, int y) const {
    return x >= 0 && y >= 0 && x < width && y < height;
  }
  [[nodiscard]] std::size_t offset_of(int x, int y) const {
    return 3 * (static_cast<std::size_t>(y) * width + x);
  }
  [[nodiscard]] Vec3 colour_at(int x, int y) const {
    const std::uint8_t* pixel = &rgb[offset_of(x, y)];
    return {static_cast<double>(pixel[0]), static_cast<double>(pixel[1]),
            static_cast<double>(pixel[2])};
  }
};

[[nodiscard]] inline Picture blank_picture(int width, int height) {
  Picture picture{.width = width, .height = height};
  picture.rgb.resize(picture.offset_of(0, height));
  return picture;
}

}  // namespace omnipitch::bridge
