#pragma once

#include <deque>

#include "omnipitch/net/ssl/ports.h"
#include "omnipitch/server/league/league_options.h"

namespace omnipitch {

/// Where vision and the referee's packets leave from.
struct SendingRoute {
  std::string bound;      // the sending socket's host
  std::string interface;  // for multicast
  std::string source;     // what receivers see as the sender
};
[[nodiscard]] SendingRoute find_sending_route(const LeagueOptions& options);

/// The ports on which the server listens. Teams send to wherever vision comes from, or else to
/// localhost, so each port is open on both of those and on the `--listen` address.
class LeaguePorts {
 public:
  using Receiver = std::function<void(ssl::DatagramPort&, Bytes, const Address& sender)>;

  /// Keeps the references.
  LeaguePorts(EventLoop& loop, const LeagueOptions& options);

  // These throw if the port is taken.
  void open(LeaguePort port, const Receiver& receive);
  void open(LeaguePort port, const ssl::RequestPort::Service& service);
  /// On one host or multicast group only.
  void open_on(const std::string& host, LeaguePort port, const Receiver& receive);

  /// Lists a port that is sent to.
  void note(LeaguePort port, const Address& address);
  /// Such as "control 127.0.0.1:10300".
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  Address open_datagram_port(const Address& local, const Receiver& receive);
  void open_everywhere(LeaguePort port, const std::function<Address(const Address&)>& open_one);

  EventLoop& loop_;
  const LeagueOptions& options_;
  SendingRoute route_;
  std::vector<std::string> hosts_;
  std::deque<ssl::DatagramPort> datagram_ports_;
  std::deque<ssl::RequestPort> request_ports_;
  std::vector<std::string> notes_;
};

}  // namespace omnipitch
