#pragma once

#include <chrono>

namespace omnipitch::bridge {

/// The wall clock in seconds. Only the threads of real hardware read it; all else is told the time.
[[nodiscard]] inline double steady_time() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace omnipitch::bridge
