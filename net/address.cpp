#include "omnipitch/net/address.h"

#include <algorithm>
#include <charconv>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

std::string Address::text() const {
  const bool is_ipv6 = host.find(':') != std::string::npos;
  return (is_ipv6 ? "[" + host + "]" : host) + ":" + std::to_string(port);
}

Address parse_address(std::string_view text) {
  const auto fail = [&] {
    throw InputError(quote(text) +
                     " is no address; expected HOST:PORT, with a port from 1 to 65535");
  };
  if (text.empty()) fail();

  std::string_view host = text;
  std::string_view port;
  const bool has_one_colon = std::ranges::count(text, ':') == 1;
  if (text.find_first_not_of("0123456789") == std::string_view::npos) {
    std::swap(host, port);
  } else if (has_one_colon || text.find("]:") != std::string_view::npos) {
    host = text.substr(0, text.rfind(':'));
    port = text.substr(host.size() + 1);
    if (port.empty()) fail();
  }
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);

  Address address;
  if (!host.empty()) address.host = host;
  if (!port.empty()) {
    const char* end = port.data() + port.size();
    const auto parsed = std::from_chars(port.data(), end, address.port);
    if (parsed.ec != std::errc() || parsed.ptr != end || address.port == 0) fail();
  }
  return address;
}

}  // namespace omnipitch
