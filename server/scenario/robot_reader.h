#pragma once

#include "omnipitch/core/files/table.h"
#include "omnipitch/core/model/robot_spec.h"
#include "omnipitch/server/scenario/physics_file.h"

namespace omnipitch {

/// The keys at the top of a robot model file.
[[nodiscard]] std::vector<std::string> robot_file_keys();

/// Reads a robot model file. The physics gives the defaults of its kicker and its delay, and
/// overrides the bundled `ssl`, which stands for any league robot. Throws `InputError`.
[[nodiscard]] RobotSpec read_robot(const Source& source, const PhysicsFile& physics = {},
                                   const Warnings& warnings = {});

/// Gives the model a lidar with these settings. Those left out stay as its own lidar has them.
void fit_lidar(const Value& settings, RobotSpec& spec);

}  // namespace omnipitch
