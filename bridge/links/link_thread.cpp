#include "omnipitch/bridge/links/link_thread.h"

#include <poll.h>
#include <sys/eventfd.h>

#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/bridge/links/stop_on_signals.h"

namespace omnipitch::bridge {
namespace {

constexpr std::chrono::milliseconds update_interval{5};

// A radio may lose the last stop, or drop it if the port is closed at once.
constexpr double final_stop_time = 0.1;     // s
constexpr double final_stop_timeout = 0.5;  // s, for a port that is full

void send_final_stop(Link& link) {
  const double start = steady_time();
  for (double now = start; now - start < final_stop_timeout; now = steady_time()) {
    if (link.send_stop(now) && now - start > final_stop_time) break;
    std::this_thread::sleep_for(update_interval);
  }
}

}  // namespace

LinkThread::LinkThread(const std::string& name, const LinkConfig& config, const Notifier& notify)
    : wakeup_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      thread_([this, name, config, notify](const std::stop_token& stop) {
        Link link(name, config, notify, stop);
        run(link, stop);
      }) {}

void LinkThread::send(const Order& order) {
  std::unique_lock lock(mutex_);
  order_ = order;
  given_at_ = steady_time();
  lock.unlock();
  eventfd_write(wakeup_.get(), 1);
}

Telemetry LinkThread::telemetry() const {
  const std::scoped_lock lock(mutex_);
  return telemetry_;
}

/// It only ever tries the lock, whose holder a signal may have interrupted.
void LinkThread::run(Link& link, const std::stop_token& stop) {
  SignalStop signal_stop;
  Order order;
  double given_at = -unlimited;
  while (!stop.stop_requested()) {
    if (SignalStop::is_requested()) {
      send_final_stop(link);
      signal_stop.set_stopped(true);
      while (SignalStop::is_requested()) std::this_thread::sleep_for(update_interval);
      signal_stop.set_stopped(false);
    }
    if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) {
      order = order_;
      given_at = given_at_;
    }
    link.update(order, given_at, steady_time());
    if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) telemetry_ = link.telemetry();

    pollfd wanted{.fd = wakeup_.get(), .events = POLLIN};
    eventfd_t orders = 0;
    if (poll(&wanted, 1, update_interval.count()) > 0) eventfd_read(wakeup_.get(), &orders);
  }
  send_final_stop(link);
}

}  // namespace omnipitch::bridge
