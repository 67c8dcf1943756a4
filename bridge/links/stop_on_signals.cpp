#include "omnipitch/bridge/links/stop_on_signals.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>

#include <pthread.h>

namespace omnipitch::bridge {
namespace {

constexpr std::array crash_signals{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
constexpr std::array ending_signals{SIGALRM,   SIGHUP,  SIGIO,     SIGPIPE, SIGPROF,
                                    SIGPWR,    SIGQUIT, SIGSTKFLT, SIGUSR1, SIGUSR2,
                                    SIGVTALRM, SIGXCPU, SIGXFSZ};
constexpr std::array suspending_signals{SIGTSTP, SIGTTIN, SIGTTOU};

std::atomic<int> stop_requests = 0;  // handlers that are running
std::atomic<int> unstopped_links = 0;
std::atomic<std::uint32_t> suspensions = 0;

void stop_then_obey(int signal);

void install_stop_handler(int signal) {
  struct sigaction action{};
  action.sa_handler = stop_then_obey;
  action.sa_flags = SA_RESTART | SA_NODEFER | SA_ONSTACK;
  sigaction(signal, &action, nullptr);
}

/// ThreadSanitizer runs a handler with all signals blocked, in spite of SA_NODEFER.
void unblock_signal(int signal) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
}

void stop_then_obey(int signal) {
  constexpr timespec pause{.tv_sec = 0, .tv_nsec = 5'000'000};
  constexpr int most_pauses = 200;  // for a link that is stuck
  const int saved_errno = errno;
  ++stop_requests;
  for (int i = 0; i < most_pauses && unstopped_links > 0; ++i) nanosleep(&pause, nullptr);

  ++suspensions;
  std::signal(signal, SIG_DFL);
  unblock_signal(signal);
  std::raise(signal);  // returns only after a suspension
  install_stop_handler(signal);
  --stop_requests;
  errno = saved_errno;
}

}  // namespace

void stop_robots_on_signals() {
  // A stack that has overflowed has no room for the handler.
  static std::array<char, std::size_t{1} << 16U> spare_stack;
  const stack_t stack{.ss_sp = spare_stack.data(), .ss_size = spare_stack.size()};
  sigaltstack(&stack, nullptr);

  const auto install = [](int signal) {
    struct sigaction before{};
    if (sigaction(signal, nullptr, &before) == 0 && before.sa_handler == SIG_DFL)
      install_stop_handler(signal);
  };
  std::ranges::for_each(crash_signals, install);
  std::ranges::for_each(ending_signals, install);
  std::ranges::for_each(suspending_signals, install);
  for (int signal = SIGRTMIN; signal <= SIGRTMAX; ++signal) install(signal);
}

std::uint32_t suspension_count() { return suspensions; }

/// That includes SIGPIPE, so a connection that breaks is an error from `write`.
SignalStop::SignalStop() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int signal : crash_signals) sigdelset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  ++unstopped_links;
}

SignalStop::~SignalStop() { set_stopped(true); }

bool SignalStop::is_requested() { return stop_requests > 0; }

void SignalStop::set_stopped(bool is_stopped) {
  if (is_stopped != is_stopped_) unstopped_links += is_stopped ? -1 : 1;
  is_stopped_ = is_stopped;
}

}  // namespace omnipitch::bridge
