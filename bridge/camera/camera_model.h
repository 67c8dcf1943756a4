#pragma once

#include "omnipitch/bridge/base/vec3.h"

namespace omnipitch::bridge {

inline constexpr double degree = pi / 180;  // rad

/// A pinhole with radial distortion. In a camera's frame x is right, y down and z ahead.
/// The middle of the top left pixel is (0, 0).
struct Lens {
  int width = 640;           // pixels
  int height = 480;          // pixels
  Vec2 focal{525.0, 525.0};  // pixels
  Vec2 centre{320.0, 240.0};
  Vec2 distortion;  // k1 and k2, as in OpenCV

  [[nodiscard]] Vec2 pixel_of(Vec3 point) const {
    const Vec2 ideal = point.xy() / point.z;
    const Vec2 distorted = ideal * distortion_factor(ideal);
    return {centre.x + focal.x * distorted.x, centre.y + focal.y * distorted.y};
  }

  /// The point that `pixel` sees at z = 1.
  [[nodiscard]] Vec3 ray_of(Vec2 pixel) const;

  /// For pictures of another size. Those of another shape are taken to be cut from the middle.
  [[nodiscard]] Lens scaled_to(int new_width, int new_height) const;

 private:
  [[nodiscard]] double distortion_factor(Vec2 ideal) const {
    const double squared = dot(ideal, ideal);
    return 1.0 + squared * (distortion.x + squared * distortion.y);
  }
};

/// Where a camera hangs. With no angles it looks straight down, image right is +x and up is +y.
struct CameraPose {
  Vec3 position{0.0, 0.0, 2.7};  // m
  Vec3 angles;                   // rad about the floor's x, then y, then z
};

/// `v` rotated by `angles` about x, then y, then z.
[[nodiscard]] Vec3 rotated_xyz(Vec3 v, Vec3 angles);

/// Converts between pixels and points over the floor, where z is up.
class CameraModel {
 public:
  CameraModel(const Lens& lens, const CameraPose& pose);

  /// A second camera in the same housing. `offset` and `rotation` are in this camera's frame.
  [[nodiscard]] CameraModel beside(const Lens& lens, Vec3 offset, Vec3 rotation) const;

  [[nodiscard]] const Lens& lens() const { return lens_; }
  [[nodiscard]] Vec3 position() const { return position_; }

  [[nodiscard]] Vec3 to_camera(Vec3 point) const {
    const Vec3 offset = point - position_;
    return {dot(offset, right_), dot(offset, down_), dot(offset, ahead_)};
  }
  [[nodiscard]] Vec2 pixel_of(Vec3 point) const { return lens_.pixel_of(to_camera(point)); }

  /// From the camera to what `pixel` sees at a depth of 1 m.
  [[nodiscard]] Vec3 ray_of(Vec2 pixel) const { return to_floor(lens_.ray_of(pixel)); }

  /// What `pixel` sees at `height` above the floor. Far away where it looks above the horizon.
  [[nodiscard]] Vec2 position_of(Vec2 pixel, double height) const;

  /// The side in m of a square with the area of one pixel at `point`, on a level surface.
  [[nodiscard]] double pixel_size(Vec3 point) const;

  /// From `point` to the nearest edge of the picture, in m; negative outside it.
  [[nodiscard]] double margin(Vec3 point) const;

 private:
  [[nodiscard]] Vec3 to_floor(Vec3 v) const { return right_ * v.x + down_ * v.y + ahead_ * v.z; }

  Lens lens_;
  Vec3 position_;
  Vec3 right_;  // the camera's axes in the floor's frame
  Vec3 down_;
  Vec3 ahead_;
};

}  // namespace omnipitch::bridge
