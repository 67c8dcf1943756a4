#pragma once

#include <span>
#include <string>

#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/core/files/table.h"

namespace omnipitch::bridge {

/// One value of `protocol` in a robot's `link`.
struct ProtocolKind {
  std::string name;
  std::vector<std::string> keys;    // its own, beside those of the transport
  std::uint32_t baud = 115'200;     // on a serial line, unless the file gives one
  bool drives_omni_wheels = false;  // else only a left and a right wheel

  /// Reads its own keys.
  ProtocolFactory (*read)(const Table& link);
};

[[nodiscard]] std::span<const ProtocolKind> protocol_kinds();

}  // namespace omnipitch::bridge
