#include "harness.h"
#include "omnipitch/net/address.h"
#include "omnipitch/viewer/web/http/host_check.h"

namespace omnipitch::fuzz {
namespace {

/// The input is a request's Host, and after a line end its Origin. The rest of a request is
/// parsed by Boost.Beast.
void feed_host(Bytes input) {
  static const std::vector<std::string> names{"lab.example", "https://proxy.example:8443/watch"};
  static const web::HostCheck on_loopback(/*is_loopback=*/true, "127.0.0.1", names);
  static const web::HostCheck on_network(/*is_loopback=*/false, "0.0.0.0", names);
  const std::string text = text_of(input);
  const std::string host = text.substr(0, text.find('\n'));
  const std::string origin = text.substr(std::min(host.size() + 1, text.size()));

  if (on_loopback.accepts_host(host) && !on_network.accepts_host(host))
    throw std::logic_error("loopback accepts a host that the network refuses");
  (void)on_loopback.accepts_origin(origin, host);
  (void)web::HostCheck(/*is_loopback=*/true, host, {&origin, 1});  // as --web-host
  allowing<InputError>([&] { (void)parse_address(host); });
}

Seeds host_seeds() {
  return {"localhost:8080\nhttp://localhost:8080", "[::1]:80\nhttps://[::1]:80", "127.0.0.1\n",
          "Lab.Example:1\nnull"};
}

}  // namespace

std::vector<Target> address_targets() { return {{"host", feed_host, host_seeds}}; }

}  // namespace omnipitch::fuzz
