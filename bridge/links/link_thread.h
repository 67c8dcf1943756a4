#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "omnipitch/bridge/links/link.h"

namespace omnipitch::bridge {

/// A link on the wall clock and a thread of its own, so that it waits neither for the tick nor for
/// another link. Its last word is "stop".
class LinkThread {
 public:
  LinkThread(const std::string& name, const LinkConfig& config, const Notifier& notify);

  void send(const Order& order);
  /// Timed by `steady_time`.
  [[nodiscard]] Telemetry telemetry() const;

  /// Begins to end, so that many links can do so side by side.
  void request_stop() { thread_.request_stop(); }

 private:
  void run(Link& link, const std::stop_token& stop);

  mutable std::mutex mutex_;
  std::condition_variable_any ordered_;
  Order order_;
  double given_at_ = -unlimited;
  Telemetry telemetry_;
  std::jthread thread_;  // last, as it uses the rest
};

}  // namespace omnipitch::bridge
