#include "omnipitch/bridge/camera/camera_model.h"

#include <algorithm>

namespace omnipitch::bridge {

Vec3 Lens::ray_of(Vec2 pixel) const {
  constexpr int iterations = 12;  // enough for 0.01 pixels in the corners of a webcam
  const Vec2 distorted{(pixel.x - centre.x) / focal.x, (pixel.y - centre.y) / focal.y};
  Vec2 ideal = distorted;
  if (distortion != Vec2{}) {
    for (int iteration = 0; iteration < iterations; ++iteration)
      ideal = distorted / distortion_factor(ideal);
  }
  return above(ideal, 1.0);
}

Lens Lens::scaled_to(int new_width, int new_height) const {
  if (new_width == width && new_height == height) return *this;
  const double scale = std::max(1.0 * new_width / width, 1.0 * new_height / height);
  const Vec2 middle{(width - 1) / 2.0, (height - 1) / 2.0};
  const Vec2 new_middle{(new_width - 1) / 2.0, (new_height - 1) / 2.0};
  return {.width = new_width,
          .height = new_height,
          .focal = focal * scale,
          .centre = new_middle + (centre - middle) * scale,
          .distortion = distortion};
}

Vec3 rotated_xyz(Vec3 v, Vec3 angles) {
  const Vec2 yz = rotated({v.y, v.z}, angles.x);
  const Vec2 zx = rotated({yz.y, v.x}, angles.y);
  return above(rotated({zx.y, yz.x}, angles.z), zx.x);
}

CameraModel::CameraModel(const Lens& lens, const CameraPose& pose)
    : lens_(lens),
      position_(pose.position),
      right_(rotated_xyz({1.0, 0.0, 0.0}, pose.angles)),
      down_(rotated_xyz({0.0, -1.0, 0.0}, pose.angles)),
      ahead_(rotated_xyz({0.0, 0.0, -1.0}, pose.angles)) {}

CameraModel CameraModel::beside(const Lens& lens, Vec3 offset, Vec3 rotation) const {
  CameraModel other = *this;
  other.lens_ = lens;
  other.position_ = position_ + to_floor(offset);
  other.right_ = to_floor(rotated_xyz({1.0, 0.0, 0.0}, rotation));
  other.down_ = to_floor(rotated_xyz({0.0, 1.0, 0.0}, rotation));
  other.ahead_ = to_floor(rotated_xyz({0.0, 0.0, 1.0}, rotation));
  return other;
}

Vec2 CameraModel::position_of(Vec2 pixel, double height) const {
  constexpr double least_descent = 1e-3;
  const Vec3 ray = ray_of(pixel);
  return position_.xy() + ray.xy() * ((position_.z - height) / std::max(-ray.z, least_descent));
}

double CameraModel::pixel_size(Vec3 point) const {
  constexpr double step = 0.01;  // m
  const Vec2 pixel = pixel_of(point);
  const Vec2 along_x = pixel_of(point + Vec3{step, 0.0, 0.0}) - pixel;
  const Vec2 along_y = pixel_of(point + Vec3{0.0, step, 0.0}) - pixel;
  return step / std::sqrt(std::abs(cross(along_x, along_y)));
}

double CameraModel::margin(Vec3 point) const {
  const Vec3 seen = to_camera(point);
  if (seen.z <= 0.0) return -unlimited;

  // Far outside the picture, distortion folds points back into it.
  const Vec2 last{lens_.width - 1.0, lens_.height - 1.0};
  const double widest = std::max(length(lens_.ray_of({}).xy()), length(lens_.ray_of(last).xy()));
  const Vec2 pixel = lens_.pixel_of(above(at_most(seen.xy() / seen.z, 1.2 * widest), 1.0));
  return std::min({pixel.x, pixel.y, last.x - pixel.x, last.y - pixel.y}) * seen.z / lens_.focal.x;
}

}  // namespace omnipitch::bridge
