#pragma once

#include "omnipitch/bridge/vision/image/point_cloud.h"
#include "omnipitch/bridge/vision/motion_filter.h"
#include "omnipitch/bridge/vision/vision_config.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch::bridge {

[[nodiscard]] inline std::string unmarked_name(std::size_t disc) {
  return "unmarked" + std::to_string(disc);
}

/// Covers whatever stands above the floor without a marker with discs of one size, and follows
/// them.
class UnmarkedTracker {
 public:
  /// Keeps `world`, which may be null. Its walls, its map's blocked cells and all beyond its bounds
  /// are expected to stand above the floor.
  UnmarkedTracker(const UnmarkedConfig& config, const World* world);

  /// `robots` are the hulls that explain a part of the point cloud.
  void update(const PointCloud& point_cloud, std::span<const Disc> robots, double time);

  [[nodiscard]] std::size_t size() const { return discs_.size(); }
  [[nodiscard]] double radius() const { return config_.radius; }
  /// Absent where that disc is not needed.
  [[nodiscard]] BodyState predict(std::size_t disc, double time) const;
  /// Whether there was more to cover than there are discs.
  [[nodiscard]] bool overflows() const { return overflows_; }

 private:
  [[nodiscard]] bool is_expected(Vec2 place, std::span<const Disc> robots) const;
  [[nodiscard]] std::optional<Vec2> cover_near(Vec2 start, double point_area);

  UnmarkedConfig config_;
  const World* world_;
  Bounds bounds_;  // of that world
  std::vector<MotionFilter> discs_;
  std::vector<Vec2> points_;  // not yet covered
  double time_ = 0.0;
  bool overflows_ = false;
};

}  // namespace omnipitch::bridge
