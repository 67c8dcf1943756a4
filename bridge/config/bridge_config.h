#pragma once

#include "omnipitch/bridge/config/rehearsal_config.h"
#include "omnipitch/bridge/links/link.h"
#include "omnipitch/bridge/safety/limits.h"
#include "omnipitch/bridge/safety/wiring.h"
#include "omnipitch/bridge/vision/markers/marker.h"
#include "omnipitch/bridge/vision/vision_config.h"

namespace omnipitch::bridge {

struct RobotConfig {
  Target target;
  std::optional<LinkConfig> link;   // without one it is only watched
  RobotSpec model;                  // its drive, where the scenario makes it an obstacle
  std::optional<double> max_speed;  // m/s; it can only lower the one in `SafetyConfig`
  Wiring wiring;
};

struct MarkConfig {
  Target target;
  std::string goal_of;  // a robot's name
};

/// A bridge file, checked. docs/reference/bridge-file.md describes each key.
struct BridgeConfig {
  std::string name;  // of the file, for messages
  VisionConfig vision;
  std::vector<RobotConfig> robots;
  std::optional<Target> ball;
  std::vector<MarkConfig> marks;
  SafetyConfig safety;
  RehearsalConfig rehearsal;
  std::vector<std::string> warnings;  // of what the file may not mean

  /// The robots, then the ball, then the marks.
  [[nodiscard]] std::vector<Target> targets() const;

  /// The camera that a rehearsal draws its pictures with.
  [[nodiscard]] CameraModel true_camera() const {
    return {rehearsal.lens.value_or(vision.camera.lens),
            rehearsal.pose.value_or(vision.camera.pose)};
  }
};

}  // namespace omnipitch::bridge
