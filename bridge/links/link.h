#pragma once

#include "omnipitch/bridge/base/notifier.h"
#include "omnipitch/bridge/links/port.h"
#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {

/// An order holds for this many seconds. Then the link sends a stop by itself.
inline constexpr double order_lifetime = 0.1;
/// A robot that has not answered for this many seconds is told only to stop, so that no stale order
/// waits in a buffer for it.
inline constexpr double reply_timeout = 0.5;

struct LinkConfig {
  PortConfig port;
  ProtocolFactory protocol;
  bool drives_omni_wheels = false;
};

/// The connection to one robot: it opens the port, and opens it again whenever it is lost.
/// It has no thread or clock of its own.
class Link {
 public:
  /// `name` is the robot's, for messages. `stop` cuts a slow opening short.
  Link(std::string name, LinkConfig config, Notifier notify, std::stop_token stop = {});

  /// Reads what has come, and sends `order` if that is due. It was given at the time `given_at`.
  void update(const Order& order, double given_at, double now);

  /// Only reads.
  void receive(double now);

  /// Sends a stop now. Returns true once it has been written, or where the port is lost.
  bool send_stop(double now);

  [[nodiscard]] const Telemetry& telemetry() const { return telemetry_; }

 private:
  void open(double now);
  void send(Order order, double now);
  void check_timeout(double now);
  void disconnect(const std::string& cause, double now);
  void report_once(const std::string& problem);

  std::string name_;
  LinkConfig config_;
  Notifier notify_;
  std::stop_token stop_;
  std::unique_ptr<Port> port_;  // null while it is lost
  std::unique_ptr<Protocol> protocol_;
  double open_at_ = -unlimited;  // when it was opened, or is to be
  Bytes in_;
  Bytes out_;  // what the port has not yet taken
  bool sent_stop_ = false;
  Telemetry telemetry_;
  std::string reported_problem_;  // reported once, until the robot answers
};

}  // namespace omnipitch::bridge
