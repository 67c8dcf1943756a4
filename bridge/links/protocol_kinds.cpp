#include "omnipitch/bridge/links/protocol_kinds.h"

namespace omnipitch::bridge {

// Each is defined in a file of its own.
ProtocolKind omnipitch_protocol_kind();
ProtocolKind nxt_protocol_kind();
ProtocolKind ros_arduino_protocol_kind();

std::span<const ProtocolKind> protocol_kinds() {
  static const std::vector<ProtocolKind> kinds{
      omnipitch_protocol_kind(),
      nxt_protocol_kind(),
      ros_arduino_protocol_kind(),
  };
  return kinds;
}

}  // namespace omnipitch::bridge
