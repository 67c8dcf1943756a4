#pragma once

#include <array>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "omnipitch/bridge/links/bytes.h"

namespace omnipitch::bridge {

enum class Transport : std::uint8_t { Serial, Bluetooth, Udp };

struct PortConfig {
  Transport transport = Transport::Serial;
  std::string address;     // a device, a Bluetooth address or an IP address
  std::uint16_t port = 1;  // the UDP port or the RFCOMM channel
  std::uint32_t baud = 115'200;
};

/// An open connection to a robot. Nothing here blocks. Both calls throw `DeviceError` once it is
/// gone.
class Port {
 public:
  virtual ~Port() = default;

  /// Returns how many bytes it took.
  [[nodiscard]] virtual std::size_t write(ByteSpan bytes) = 0;
  /// Appends what has come.
  virtual void read(Bytes& into) = 0;
};

/// Bluetooth may take seconds, unless `stop` is requested. Throws `DeviceError`.
[[nodiscard]] std::unique_ptr<Port> open_port(const PortConfig& config,
                                              const std::stop_token& stop = {});

/// The bytes of "00:16:53:0A:0B:0C", last first, as the kernel wants them.
[[nodiscard]] std::optional<std::array<std::uint8_t, 6>> parse_bluetooth_address(
    std::string_view text);

[[nodiscard]] bool is_ip_address(const std::string& text);

/// What a system error on a link means, and what to do about it.
[[nodiscard]] std::string explain_link_error(Transport transport, int error_number);

}  // namespace omnipitch::bridge
