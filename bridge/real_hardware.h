#pragma once

#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/bridge/hardware.h"

namespace omnipitch::bridge {

/// The camera and the robots' links, each on a thread. Returns once the first picture is there, and
/// throws `DeviceError` if none comes. A link that cannot be opened is reported and tried again.
[[nodiscard]] std::unique_ptr<Hardware> open_real_hardware(const BridgeConfig& config,
                                                           std::unique_ptr<Camera> camera,
                                                           const Notifier& notify);

}  // namespace omnipitch::bridge
