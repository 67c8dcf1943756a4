#pragma once

#include <span>

#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/camera/picture.h"

namespace omnipitch::bridge {

/// Turns a Kinect's depth into points over the floor, aligned with the colour picture.
class PointCloud {
 public:
  struct Point {
    Vec3 place;  // m
    Vec2 pixel;  // where the colour camera sees it
  };

  PointCloud(const CameraModel& colour, const DepthConfig& depth);

  /// Calls `visit(place)` for an even sample of the depth picture, without its holes.
  template <class Visit>
  void for_each_point(const Picture& picture, Visit visit) const {
    if (picture.depth.empty()) return;
    for (const Sample& sample : samples_) {
      const std::uint16_t raw = picture.depth[sample.index];
      if (raw < metres_.size() && metres_[raw] > 0.0) visit(origin_ + sample.ray * metres_[raw]);
    }
  }

  /// Finds the points that stand out from the floor. Heights count from the floor as it is
  /// measured, which cancels most of the error of the depth formula.
  void update(const Picture& picture);

  [[nodiscard]] std::span<const Point> raised() const { return raised_; }

  /// Of the surface that the colour camera sees within `reach` pixels of `pixel`, in m. Nothing
  /// where that is floor or holes.
  [[nodiscard]] std::optional<double> height_at(Vec2 pixel, double reach) const;

  /// The area in m^2 that one point stands for, on the floor below the camera.
  [[nodiscard]] double point_area() const { return point_area_; }

 private:
  struct Sample {
    std::uint32_t index;  // in the depth picture
    Vec3 ray;
  };

  CameraModel colour_;
  Vec3 origin_;
  double point_area_;
  std::vector<double> metres_;  // by raw depth; 0 for a hole
  std::vector<Sample> samples_;
  std::vector<Point> raised_;
};

}  // namespace omnipitch::bridge
