#include "omnipitch/cli/console.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace omnipitch {
namespace {

volatile std::sig_atomic_t interrupted = 0;

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void tell(const std::string& text) { std::fprintf(stderr, "omnipitch: %s\n", text.c_str()); }

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = 1; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe is then an error that can be reported
}

bool was_interrupted() { return interrupted != 0; }

}  // namespace omnipitch
