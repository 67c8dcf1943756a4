#pragma once

#include "omnipitch/bridge/vision/ball_tracker.h"
#include "omnipitch/bridge/vision/detector.h"
#include "omnipitch/bridge/vision/unmarked_tracker.h"

namespace omnipitch::bridge {

/// Seconds for which a ball that is not seen is carried on.
inline constexpr double hidden_ball_horizon = 1.5;

/// One target, and what is known of it.
struct Track {
  Target target;
  MotionFilter filter;
  double hull_radius = 0.0;            // m; 0 for what is too flat to show in depth
  std::optional<Vec2> expected_at;     // m; tells like markers apart before they have been seen
  std::optional<Detection> detection;  // in the latest picture
  double height = 0.0;                 // m, at the last detection
  NearMiss miss;                       // why there is no detection
};

/// Follows targets from picture to picture. Several may have the same marker. Where it cannot tell
/// which detection is whose, it gives them none.
class Tracker {
 public:
  /// Keeps `world`, whose walls and map are then not taken for unmarked things.
  Tracker(const VisionConfig& config, std::span<const Target> targets,
          const World* world = nullptr);

  void update(const Picture& picture);

  /// In the order of the targets.
  [[nodiscard]] std::span<const Track> tracks() const { return tracks_; }
  [[nodiscard]] Track& track(std::size_t target) { return tracks_[target]; }

  /// Its best guess for `time`. Absent once it has not been seen for a quarter of a second.
  [[nodiscard]] BodyState predict(std::size_t target, double time) const;

  /// The same for a ball, but a hidden one is carried on for a second and a half. It stops at a
  /// robot.
  [[nodiscard]] BodyState predict_hidden(std::size_t target, double time) const;

  [[nodiscard]] const UnmarkedTracker& unmarked() const { return unmarked_; }
  [[nodiscard]] const CameraModel& camera_model() const { return detector_.camera_model(); }
  /// Of the latest picture, in s.
  [[nodiscard]] double time() const { return time_; }

 private:
  using MarkerGroup = std::vector<std::size_t>;  // the targets with one marker

  void update_group(const MarkerGroup& group);
  [[nodiscard]] bool match_nearest(const MarkerGroup& group);
  void match_remaining(const MarkerGroup& group);
  void choose_ball(Track& track);
  void assign(Track& track, std::size_t detection);
  void find_unmarked();

  Detector detector_;
  double latency_;
  std::vector<Track> tracks_;
  std::vector<MarkerGroup> groups_;  // tops first
  BallTracker ball_;
  UnmarkedTracker unmarked_;
  double time_ = -unlimited;
  std::vector<Detection> found_;  // for one group, and not yet assigned
  std::vector<Disc> hulls_;
};

}  // namespace omnipitch::bridge
