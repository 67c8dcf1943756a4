#pragma once

#include <cstdint>

namespace omnipitch::bridge {

/// From now on each signal that would end or suspend the program, a crash included, first waits
/// until every link has sent its robot a stop. SIGINT, SIGTERM and any signal that is already
/// handled or ignored stay as they are.
void stop_robots_on_signals();

/// How often the program has been suspended and has gone on.
[[nodiscard]] std::uint32_t suspension_count();

/// A link thread's side of that. It must not wait for anything that another thread may hold, since
/// a signal can interrupt that thread at any point.
class SignalStop {
 public:
  /// Keeps the calling thread free of signals from outside.
  SignalStop();
  ~SignalStop();
  SignalStop(const SignalStop&) = delete;
  SignalStop& operator=(const SignalStop&) = delete;

  [[nodiscard]] static bool is_requested();

  /// Whether this link's robot is known to have been sent a stop since that request.
  void set_stopped(bool is_stopped);

 private:
  bool is_stopped_ = false;
};

}  // namespace omnipitch::bridge
