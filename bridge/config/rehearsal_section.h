#pragma once

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// [rehearsal], once the camera and the robots have been read into `config`.
[[nodiscard]] RehearsalConfig read_rehearsal(const Value& value, const BridgeConfig& config);

/// The value of `key`, which must name one of the file's robots.
[[nodiscard]] std::string read_robot_name(const Table& entry, std::string_view key,
                                          const BridgeConfig& config);

}  // namespace omnipitch::bridge
