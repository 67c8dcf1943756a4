#pragma once

#include "omnipitch/core/robot_spec.h"
#include "omnipitch/core/source.h"

namespace omnipitch {

/// Reads a robot model file. Throws `InputError`.
[[nodiscard]] RobotSpec read_robot(const Source& source);

}  // namespace omnipitch
