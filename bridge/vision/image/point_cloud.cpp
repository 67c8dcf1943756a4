#include "omnipitch/bridge/vision/image/point_cloud.h"

namespace omnipitch::bridge {
namespace {

constexpr int depth_stride = 4;         // pixels; a Kinect resolves no finer than this
constexpr double lowest_raised = 0.04;  // m; at 2.7 m the noise is 11 mm and a step is 22 mm
constexpr double floor_band = 0.06;     // m either side of 0 in which the floor is looked for

}  // namespace

PointCloud::PointCloud(const CameraModel& colour, const DepthConfig& depth) : colour_(colour) {
  const CameraModel infrared = colour.beside(depth.lens, depth.offset, depth.rotation);
  origin_ = infrared.position();
  point_area_ = square(depth_stride * origin_.z / depth.lens.focal.x);
  for (std::uint16_t raw = 0; raw <= largest_raw_depth; ++raw) {
    metres_.push_back(metres_of(raw, depth.formula).value_or(0.0));
  }
  for (int y = depth_stride / 2; y < kinect_height; y += depth_stride) {
    for (int x = depth_stride / 2; x < kinect_width; x += depth_stride) {
      samples_.push_back(
          {.index = static_cast<std::uint32_t>(y * kinect_width + x),
           .ray = infrared.ray_of({static_cast<double>(x), static_cast<double>(y)})});
    }
  }
}

void PointCloud::update(const Picture& picture) {
  double sum = 0.0;
  int count = 0;
  for_each_point(picture, [&](Vec3 place) {
    if (std::abs(place.z) > floor_band) return;
    sum += place.z;
    ++count;
  });
  const double floor = count > 0 ? sum / count : 0.0;

  raised_.clear();
  for_each_point(picture, [&](Vec3 place) {
    if (place.z - floor < lowest_raised) return;
    raised_.push_back(
        {.place = above(place.xy(), place.z - floor), .pixel = colour_.pixel_of(place)});
  });
}

std::optional<double> PointCloud::height_at(Vec2 pixel, double reach) const {
  constexpr int fewest_points = 4;
  double sum = 0.0;
  int count = 0;
  for (const Point& point : raised_) {
    const Vec2 offset = point.pixel - pixel;
    if (dot(offset, offset) > square(reach)) continue;
    sum += point.place.z;
    ++count;
  }
  if (count < fewest_points) return std::nullopt;
  return sum / count;
}

}  // namespace omnipitch::bridge
