#include "omnipitch/server/league/league_ports.h"

#include <algorithm>

#include <fmt/core.h>

namespace omnipitch {
namespace {

constexpr const char* any_host = "0.0.0.0";
constexpr const char* localhost = "127.0.0.1";

}  // namespace

SendingRoute find_sending_route(const LeagueOptions& options) {
  const bool is_bound = ssl::is_loopback(options.listen) ? ssl::is_loopback(options.vision_host)
                                                         : options.listen != any_host;
  if (is_bound) {
    return {.bound = options.listen, .interface = options.interface, .source = options.listen};
  }
  if (const auto source = ssl::source_address(options.vision_host, options.interface)) {
    return {.bound = any_host, .interface = options.interface, .source = *source};
  }
  // A machine with no network still has multicast on loopback.
  const std::string interface = options.interface == any_host ? localhost : options.interface;
  return {.bound = any_host, .interface = interface, .source = localhost};
}

LeaguePorts::LeaguePorts(EventLoop& loop, const LeagueOptions& options)
    : loop_(loop), options_(options), route_(find_sending_route(options)), hosts_{options.listen} {
  if (options.listen == any_host) return;
  for (const std::string& host : {route_.source, std::string(localhost)}) {
    if (std::ranges::find(hosts_, host) == hosts_.end()) hosts_.push_back(host);
  }
}

void LeaguePorts::open(LeaguePort port, const Receiver& receive) {
  open_everywhere(port, [&](const Address& local) { return open_datagram_port(local, receive); });
}

void LeaguePorts::open(LeaguePort port, const ssl::RequestPort::Service& service) {
  open_everywhere(port, [&](const Address& local) {
    return request_ports_.emplace_back(loop_, local, service).address();
  });
}

void LeaguePorts::open_on(const std::string& host, LeaguePort port, const Receiver& receive) {
  note(port, open_datagram_port({.host = host, .port = options_.port(port)}, receive));
}

void LeaguePorts::note(LeaguePort port, const Address& address) {
  notes_.push_back(
      fmt::format("{} {}", options_.ports[static_cast<std::size_t>(port)].name, address.text()));
}

Address LeaguePorts::open_datagram_port(const Address& local, const Receiver& receive) {
  const auto forward = [this, index = datagram_ports_.size(), receive](Bytes bytes,
                                                                       const Address& sender) {
    receive(datagram_ports_[index], bytes, sender);
  };
  return datagram_ports_.emplace_back(loop_, local, route_.interface, forward).address();
}

/// If any free number will do, the first host's goes for all.
void LeaguePorts::open_everywhere(LeaguePort port,
                                  const std::function<Address(const Address&)>& open_one) {
  std::uint16_t number = options_.port(port);
  for (const std::string& host : hosts_) {
    const Address opened = open_one({.host = host, .port = number});
    number = opened.port;
    note(port, opened);
  }
}

}  // namespace omnipitch
