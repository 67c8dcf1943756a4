#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace omnipitch {

inline constexpr std::uint16_t default_port = 7460;

struct Address {
  std::string host = "127.0.0.1";
  std::uint16_t port = default_port;

  /// "HOST:PORT"
  [[nodiscard]] std::string text() const;
};

/// Takes "HOST:PORT", "[IPV6]:PORT", "HOST" or "PORT". Throws `InputError`.
[[nodiscard]] Address parse_address(std::string_view text);

}  // namespace omnipitch
