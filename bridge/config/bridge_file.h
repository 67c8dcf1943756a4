#pragma once

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/core/files/source.h"

namespace omnipitch::bridge {

/// Reads a robot model file. Throws `InputError`.
using RobotModelReader = std::function<RobotSpec(const Source&)>;

/// Throws `InputError`, with the line and the key.
[[nodiscard]] BridgeConfig read_bridge(const Source& source, const RobotModelReader& read_model);

}  // namespace omnipitch::bridge
