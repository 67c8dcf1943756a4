#pragma once

#include "omnipitch/core/files/table.h"
#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch {

/// Reads a robot model file. Throws `InputError`.
[[nodiscard]] RobotSpec read_robot(const Source& source);

/// Gives the model a lidar with these settings. Those left out stay as its own lidar has them.
void fit_lidar(const Value& settings, RobotSpec& spec);

}  // namespace omnipitch
