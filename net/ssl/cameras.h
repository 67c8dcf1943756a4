#pragma once

#include <span>

#include <vision.pb.h>

#include "omnipitch/core/sensors/overhead_camera.h"

namespace omnipitch::ssl {

inline constexpr Vec2 image_size{1280, 1024};  // pixels

/// It has +x to the right of its image and +y to the top.
struct FieldCamera : OverheadCamera {
  double focal_length = 0.0;  // pixels

  [[nodiscard]] Vec2 pixel_of(Vec2 point, double point_height) const {
    const Vec2 offset = (point - position) * (focal_length / (height - point_height));
    return image_size / 2 + Vec2{offset.x, -offset.y};
  }
};

/// `count` is as in `VisionOptions`.
[[nodiscard]] std::vector<FieldCamera> place_cameras(const Pitch& pitch, std::uint32_t count);

/// The field in both the old form and the new, the ball's model, and a calibration for each camera.
void describe_geometry(const World& world, double penalty_mark,
                       std::span<const FieldCamera> cameras, pb::Geometry& geometry);

}  // namespace omnipitch::ssl
