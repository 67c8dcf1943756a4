#pragma once

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch {

/// Reads a robot model file. Throws `InputError`.
[[nodiscard]] RobotSpec read_robot(const Source& source);

}  // namespace omnipitch
