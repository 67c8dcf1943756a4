#pragma once

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/bridge/hardware.h"
#include "omnipitch/core/files/source.h"

// Hands the bridge what it needs from the server and the network.
namespace omnipitch::bridge {

/// Throws `InputError`, with the line and the key.
[[nodiscard]] BridgeConfig read_bridge(const Source& source);

/// The file's own camera or, where that is emulated, a demo of its markers.
[[nodiscard]] std::unique_ptr<Camera> open_camera(const BridgeConfig& config);

/// The real camera and links. From now on no signal ends the program before the robots are stopped.
[[nodiscard]] std::unique_ptr<Hardware> open_floor(const BridgeConfig& config);

/// Writes an edited bridge file, unless it would be refused or `path` is empty. Throws
/// `InputError`.
void write_bridge(const Source& source, const std::string& path);

/// For `CameraServices`. Throws `DeviceError` in a build without the league's protocol.
[[nodiscard]] LeagueReceiver listen_to_league(const std::string& address,
                                              const std::string& interface);

}  // namespace omnipitch::bridge
