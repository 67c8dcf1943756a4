#include "omnipitch/cli/console.h"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <system_error>

namespace omnipitch {
namespace {

/// `timeout` and batch systems signal a process and then its group, so one request can come twice.
constexpr std::int64_t duplicate_signal_time = 500'000'000;  // ns

std::atomic<std::int64_t> interrupted_at = 0;  // ns on the monotonic clock; 0 for never

void note_interrupt(int signal) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = std::int64_t{clock.tv_sec} * 1'000'000'000 + clock.tv_nsec;
  std::int64_t first = 0;
  if (interrupted_at.compare_exchange_strong(first, now) || now - first < duplicate_signal_time)
    return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void tell(const std::string& text) { std::fprintf(stderr, "omnipitch: %s\n", text.c_str()); }

void tell_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) tell("warning: " + warning);
}

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = note_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe is then an error that can be reported
}

bool was_interrupted() { return interrupted_at != 0; }

}  // namespace omnipitch
