#pragma once

#include <span>
#include <vector>

#include "omnipitch/bridge/vision/motion_filter.h"

namespace omnipitch::bridge {

inline constexpr MotionModel ball_motion{
    .position_noise = 0.002, .acceleration = 1.5, .top_speed = 8.0};

/// Follows everything that looks like the ball, and decides which of them it is: by size, shape and
/// colour, by having moved, and by having been the ball before. A look-alike that was seen at the
/// same time as the ball does not take its place when it is hidden.
class BallTracker {
 public:
  struct Candidate {
    MotionFilter filter{ball_motion};
    std::optional<Detection> detection;  // in the latest picture
    Vec2 origin;                         // m, where it was first seen
    double mismatch = 0.0;               // a running mean of its detections'
    int sightings = 0;
    bool has_moved = false;
    bool is_ball = false;
    bool is_decoy = false;
  };

  /// Returns the ball, seen or hidden, or null. `expected` decides between equals at the start.
  const Candidate* update(std::span<const Detection> found, double time,
                          std::optional<Vec2> expected);

 private:
  void associate(std::span<const Detection> found, double time);
  void forget_lost(double time);

  std::vector<Candidate> candidates_;
};

}  // namespace omnipitch::bridge
