#include "omnipitch/bridge/vision/unmarked_tracker.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double depth_blur = 0.05;       // m by which a thing's depth may spill over its outline
constexpr double smallest_thing = 0.003;  // m^2; less is noise
constexpr double disc_timeout = 0.2;      // s for which a disc outlasts a hole in the depth

// A disc's centre wanders with the ragged edge of what it covers.
constexpr MotionModel unmarked_motion{
    .position_noise = 0.01, .acceleration = 1.0, .top_speed = 3.0};

}  // namespace

UnmarkedTracker::UnmarkedTracker(const UnmarkedConfig& config, const World* world)
    : config_(config),
      world_(world),
      bounds_(world != nullptr ? world->bounds() : Bounds{}),
      discs_(config.count, MotionFilter(unmarked_motion)) {}

void UnmarkedTracker::update(const PointCloud& point_cloud, std::span<const Disc> robots,
                             double time) {
  points_.clear();
  for (const auto& [place, pixel] : point_cloud.raised()) {
    if (place.z >= config_.min_height && !is_expected(place.xy(), robots))
      points_.push_back(place.xy());
  }

  // Each disc first stays with what it covered, so that it keeps its name and its velocity.
  time_ = time;
  for (std::size_t disc = 0; disc < size(); ++disc) {
    const BodyState expected = predict(disc, time);
    if (!expected.present) continue;
    const auto centre = cover_near(expected.position, point_cloud.point_area());
    if (centre) discs_[disc].correct({.position = *centre}, time);
  }

  overflows_ = false;
  while (!points_.empty() && !overflows_) {
    const Vec2 start = points_.back();
    points_.pop_back();
    const auto centre = cover_near(start, point_cloud.point_area());
    if (!centre) continue;
    MotionFilter& stalest = *std::ranges::min_element(discs_, {}, &MotionFilter::seen_at);
    overflows_ = stalest.seen_at() == time;
    if (overflows_) break;
    stalest = MotionFilter(unmarked_motion);
    stalest.correct({.position = *centre}, time);
  }
}

BodyState UnmarkedTracker::predict(std::size_t disc, double time) const {
  if (time_ - discs_[disc].seen_at() > disc_timeout) return {.present = false};
  return discs_[disc].predict(time);
}

bool UnmarkedTracker::is_expected(Vec2 place, std::span<const Disc> robots) const {
  const auto is_robot = [&](const Disc& robot) {
    const Vec2 offset = place - robot.centre;
    return dot(offset, offset) < square(robot.radius + depth_blur);
  };
  if (std::ranges::any_of(robots, is_robot)) return true;
  if (world_ == nullptr) return false;
  if (!bounds_.contains(place) || (world_->map && world_->map->is_blocked(place))) return true;
  bool is_wall = false;
  world_->for_each_wall_near(place, depth_blur, [&](const Wall& wall) {
    is_wall = is_wall || wall.gap_to(place) < depth_blur;
  });
  return is_wall;
}

/// Slides a disc from `start` to the middle of the points under it, and removes those.
std::optional<Vec2> UnmarkedTracker::cover_near(Vec2 start, double point_area) {
  constexpr int slides = 4;
  Vec2 centre = start;
  const auto is_covered = [&](Vec2 point) {
    return dot(point - centre, point - centre) <= square(config_.radius);
  };
  for (int slide = 0; slide < slides; ++slide) {
    Vec2 sum;
    int count = 0;
    for (const Vec2 point : points_) {
      if (!is_covered(point)) continue;
      sum += point;
      ++count;
    }
    if (count == 0) return std::nullopt;
    centre = sum / count;
  }
  const auto covered = static_cast<double>(std::erase_if(points_, is_covered));
  if (covered * point_area < smallest_thing) return std::nullopt;
  return centre;
}

}  // namespace omnipitch::bridge
