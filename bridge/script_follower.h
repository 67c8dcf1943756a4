#pragma once

#include "omnipitch/core/model/field.h"
#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch::bridge {

/// The command that keeps a real robot, which plays an obstacle, on that obstacle's script.
[[nodiscard]] Command follow_script(const RobotSpec& model, const BodyState& state,
                                    const ObstacleMove& move);

}  // namespace omnipitch::bridge
