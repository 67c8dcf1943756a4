#include "omnipitch/viewer/web/http/host_check.h"

#include <array>

#include <unistd.h>

#include "omnipitch/core/text.h"
#include "omnipitch/net/asio.h"

namespace omnipitch::web {
namespace {

/// "[::1]:80" becomes "::1". Empty where what follows the name is no port.
std::string_view without_port(std::string_view host) {
  const std::size_t colon = host.rfind(':');
  if (colon != std::string_view::npos && !host.ends_with(']')) {
    if (host.find_first_not_of("0123456789", colon + 1) != std::string_view::npos) return {};
    host = host.substr(0, colon);
  }
  return host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
}

}  // namespace

HostCheck::HostCheck(bool is_loopback, std::span<const std::string> names)
    : is_loopback_(is_loopback), names_{"localhost"} {
  for (const std::string& name : names) names_.insert(lower_case(name));
  if (is_loopback) return;
  const std::string machine = lower_case(machine_name());
  names_.insert({machine, machine + ".local"});
}

bool HostCheck::accepts_host(std::string_view host) const {
  const std::string name = lower_case(without_port(host));
  if (names_.contains(name)) return true;
  SystemError error;
  const auto address = asio::ip::make_address(name, error);
  return !error && (address.is_loopback() || !is_loopback_);
}

bool HostCheck::accepts_origin(std::string_view origin, std::string_view host) {
  const std::string given = lower_case(origin);
  return given.empty() || given == "http://" + lower_case(host) ||
         given == "https://" + lower_case(host);
}

std::string machine_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

}  // namespace omnipitch::web
