#pragma once

#include "omnipitch/bridge/links/protocol.h"

// Our own protocol, from both ends. docs/reference/bridge-links.md has the layout.
namespace omnipitch::bridge {

/// CRC-16/CCITT-FALSE.
[[nodiscard]] std::uint16_t frame_checksum(ByteSpan bytes);

void append_frame(Bytes& out, const Order& order);
void append_frame(Bytes& out, const SensorReport& report);

// Each removes the first valid frame, and all before it, from `in`.
[[nodiscard]] std::optional<Order> take_order(Bytes& in);
[[nodiscard]] std::optional<SensorReport> take_report(Bytes& in);

}  // namespace omnipitch::bridge
