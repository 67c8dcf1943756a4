#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>

namespace omnipitch::web {

/// Keeps other sites out. A page from anywhere can make a browser connect to this machine, and with
/// DNS rebinding even under that page's own name. The headers Host and Origin give it away.
class HostCheck {
 public:
  /// On loopback it accepts loopback addresses, "localhost" and `names`. Otherwise it also accepts
  /// any IP address and this machine's name.
  HostCheck(bool is_loopback, std::span<const std::string> names);

  /// The port does not matter, since a tunnel changes it.
  [[nodiscard]] bool accepts_host(std::string_view host) const;
  /// Only a program that is no browser leaves the origin out of a WebSocket's request.
  [[nodiscard]] static bool accepts_origin(std::string_view origin, std::string_view host);

 private:
  bool is_loopback_;
  std::set<std::string> names_;  // in lower case
};

[[nodiscard]] std::string machine_name();

}  // namespace omnipitch::web
