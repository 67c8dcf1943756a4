#include "omnipitch/bridge/links/link_thread.h"

#include <csignal>

#include "omnipitch/bridge/base/steady_time.h"

namespace omnipitch::bridge {
namespace {

constexpr std::chrono::milliseconds update_interval{5};

// A radio may lose the last stop, or drop it if the port is closed at once.
constexpr double final_stop_time = 0.1;     // s
constexpr double final_stop_timeout = 0.5;  // s, for a port that is full

/// A connection that breaks is then an error from `write`, and not the end of the program.
void block_broken_pipe_signal() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

LinkThread::LinkThread(const std::string& name, const LinkConfig& config, const Notifier& notify)
    : thread_([this, name, config, notify](const std::stop_token& stop) {
        block_broken_pipe_signal();
        Link link(name, config, notify, stop);
        run(link, stop);
      }) {}

void LinkThread::send(const Order& order) {
  const std::scoped_lock lock(mutex_);
  order_ = order;
  given_at_ = steady_time();
  ordered_.notify_one();
}

Telemetry LinkThread::telemetry() const {
  const std::scoped_lock lock(mutex_);
  return telemetry_;
}

void LinkThread::run(Link& link, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    const Order order = order_;
    const double given_at = given_at_;
    lock.unlock();
    link.update(order, given_at, steady_time());
    lock.lock();
    telemetry_ = link.telemetry();
    ordered_.wait_for(lock, stop, update_interval, [&] { return given_at_ != given_at; });
  }
  lock.unlock();

  const double start = steady_time();
  for (double now = start; now - start < final_stop_timeout; now = steady_time()) {
    if (link.send_stop(now) && now - start > final_stop_time) break;
    std::this_thread::sleep_for(update_interval);
  }
}

}  // namespace omnipitch::bridge
