#pragma once

#include <memory>
#include <stop_token>

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/bridge/links/bytes.h"

namespace omnipitch::bridge {

/// An open way to a robot. Nothing here waits. Both calls throw `DeviceError` once it is gone.
class Port {
 public:
  virtual ~Port() = default;

  /// Returns how many bytes it took.
  [[nodiscard]] virtual std::size_t write(ByteSpan bytes) = 0;
  /// Appends what has come.
  virtual void read(Bytes& into) = 0;
};

/// Bluetooth may take seconds, unless `stop` is requested. Throws `DeviceError`.
[[nodiscard]] std::unique_ptr<Port> open_port(const LinkConfig& config,
                                              const std::stop_token& stop = {});

/// The bytes of "00:16:53:0A:0B:0C", last first, as the kernel wants them.
[[nodiscard]] std::optional<std::array<std::uint8_t, 6>> parse_bluetooth_address(
    std::string_view text);

[[nodiscard]] bool is_ip_address(const std::string& text);

/// What a system error on a link means, and what to do about it.
[[nodiscard]] std::string explain_link_error(Transport transport, int error_number);

}  // namespace omnipitch::bridge
