#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/config/bridge_config.h"

namespace omnipitch::bridge {

/// What an emulated camera shows without a scenario: two seconds in which every marker of the file
/// drives round a circle, past any foot among the mishaps.
[[nodiscard]] std::unique_ptr<Camera> open_demo_camera(const BridgeConfig& config);

}  // namespace omnipitch::bridge
