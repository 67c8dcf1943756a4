#pragma once

#include <mutex>
#include <thread>

#include "omnipitch/bridge/base/file_descriptor.h"
#include "omnipitch/bridge/links/link.h"

namespace omnipitch::bridge {

/// A link on the wall clock and a thread of its own, so that it waits neither for the tick nor for
/// another link. The last order that it sends is a stop.
class LinkThread {
 public:
  LinkThread(const std::string& name, const LinkConfig& config, const Notifier& notify);

  void send(const Order& order);
  /// Timed by `steady_time`.
  [[nodiscard]] Telemetry telemetry() const;

  /// Starts the shutdown without waiting, so that many links can shut down at once.
  void request_stop() { thread_.request_stop(); }

 private:
  void run(Link& link, const std::stop_token& stop);

  mutable std::mutex mutex_;
  FileDescriptor wakeup_;  // readable once there is a new order
  Order order_;
  double given_at_ = -unlimited;
  Telemetry telemetry_;
  std::jthread thread_;  // last, as it uses the rest
};

}  // namespace omnipitch::bridge
