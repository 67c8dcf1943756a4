#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch {

enum class CommandMode : std::uint8_t {
  Local,   // `velocity` is forward and left
  Global,  // `velocity` is in the field's frame
  Wheels,  // `wheels` replaces `velocity` and `omega`
};

/// What one robot should do. The default brakes to a stop.
/// The robot's limits apply on top; a differential drive ignores the sideways part.
struct Command {
  CommandMode mode = CommandMode::Global;
  Vec2 velocity;            // m/s
  double omega = 0.0;       // rad/s
  WheelSpeeds wheels{};     // m/s at the rim
  double kick_speed = 0.0;  // m/s as it leaves; above 0 it fires once the ball is at the front
  double kick_angle = 0.0;  // rad above the floor, up to pi/2; 0 is flat, more is a chip
  double dribbler = 0.0;    // share of full power, 0 to 1
};

/// Names the first value that is not finite or out of range.
[[nodiscard]] std::optional<std::string> find_fault(const Command& command);

}  // namespace omnipitch
