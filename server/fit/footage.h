#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "omnipitch/core/math/vec2.h"

// What the cameras of a log detected. They stay apart, since two cameras disagree by far more than
// the noise of either.
namespace omnipitch::fit {

struct SeenRobot {
  std::uint32_t id = 0;  // unique among both teams
  Vec2 position;         // m
  double heading = 0.0;  // rad
};

struct VisionFrame {
  double time = 0.0;         // s since the log began, at the capture
  std::uint32_t number = 0;  // the camera counts lost frames too
  std::vector<Vec2> balls;   // m; false ones too. A flying ball is where it hides the floor
  std::vector<SeenRobot> robots;
};

struct Camera {
  std::vector<VisionFrame> frames;  // each later than the one before

  /// Those from `from` to `to`, in s.
  [[nodiscard]] std::span<const VisionFrame> between(double from, double to) const;
  /// In the frame nearest to `time` that shows one within `range` metres of `point`. It looks only
  /// a few frames either way.
  [[nodiscard]] std::optional<SeenRobot> robot_near(Vec2 point, double time, double range) const;
};

struct Footage {
  std::vector<Camera> cameras;
  double robot_radius = 0.09;   // m
  double ball_radius = 0.0215;  // m
  double goal_width = 1.8;      // m; the league's widest, where the log does not say
  std::vector<std::string> warnings;

  /// In m between the centres of a robot and a ball that touches its hull.
  [[nodiscard]] double touching_distance() const { return robot_radius + ball_radius; }
};

/// Reads a league log or one of ours. Throws `InputError` for anything else.
[[nodiscard]] Footage read_footage(const std::string& path);

}  // namespace omnipitch::fit
