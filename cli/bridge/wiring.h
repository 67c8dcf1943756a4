#pragma once

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/core/files/source.h"

// Hands the bridge what it needs from the server and the network.
namespace omnipitch::bridge {

/// Throws `InputError`, with the line and the key.
[[nodiscard]] BridgeConfig read_bridge(const Source& source);

/// The file's own camera or, where that is emulated, a demo of its markers.
[[nodiscard]] std::unique_ptr<Camera> open_camera(const BridgeConfig& config);

/// For `CameraServices`. Throws `DeviceError` in a build without the league's protocol.
[[nodiscard]] LeagueReceiver listen_to_league(const std::string& address,
                                              const std::string& interface);

}  // namespace omnipitch::bridge
