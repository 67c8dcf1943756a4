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
  /// On loopback it accepts loopback addresses, "localhost" and the given names. Otherwise it also
  /// accepts any IP address and this machine's name. Each of `other_names` may be a whole URL.
  HostCheck(bool is_loopback, std::string_view own_name, std::span<const std::string> other_names);

  /// The port does not matter, since a tunnel changes it.
  [[nodiscard]] bool accepts_host(std::string_view host) const;
  /// Only a program that is no browser leaves the origin out of a WebSocket's request. A page
  /// from one of `other_names` needs no `host` to match, since a proxy may have replaced that.
  [[nodiscard]] bool accepts_origin(std::string_view origin, std::string_view host) const;

 private:
  bool is_loopback_;
  // In lower case.
  std::set<std::string> own_names_;
  std::set<std::string> other_names_;
};

[[nodiscard]] std::string machine_name();

}  // namespace omnipitch::web
