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

/// "https://Pitch.test:8443/live" becomes "pitch.test".
std::string name_in(std::string_view url) {
  constexpr std::string_view scheme_end = "://";
  if (const std::size_t at = url.find(scheme_end); at != std::string_view::npos) {
    url.remove_prefix(at + scheme_end.size());
  }
  return lower_case(without_port(url.substr(0, url.find('/'))));
}

}  // namespace

HostCheck::HostCheck(bool is_loopback, std::string_view own_name,
                     std::span<const std::string> other_names)
    : is_loopback_(is_loopback), own_names_{"localhost"} {
  if (!own_name.empty()) own_names_.insert(lower_case(own_name));
  for (const std::string& name : other_names) other_names_.insert(name_in(name));
  other_names_.erase("");
  if (is_loopback) return;
  const std::string machine = lower_case(machine_name());
  own_names_.insert({machine, machine + ".local"});
}

bool HostCheck::accepts_host(std::string_view host) const {
  const std::string name = lower_case(without_port(host));
  if (own_names_.contains(name) || other_names_.contains(name)) return true;
  SystemError error;
  const auto address = asio::ip::make_address(name, error);
  return !error && (address.is_loopback() || !is_loopback_);
}

bool HostCheck::accepts_origin(std::string_view origin, std::string_view host) const {
  const std::string given = lower_case(origin);
  return given.empty() || given == "http://" + lower_case(host) ||
         given == "https://" + lower_case(host) || other_names_.contains(name_in(given));
}

std::string machine_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

}  // namespace omnipitch::web
