#include "omnipitch/server/experiments/compare/progress_line.h"

#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

namespace omnipitch {

void ProgressLine::operator()(std::size_t done, std::size_t count) {
  const bool is_terminal = isatty(STDERR_FILENO) != 0;
  const std::size_t step = done * (is_terminal ? 200 : 10) / count;
  if (step == shown_step_) return;
  shown_step_ = step;

  std::string line = fmt::format("{} of {} {}", done, count, things_);
  if (done < count) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    line += fmt::format(", {:.0f} s left", spent.count() * static_cast<double>(count - done) /
                                               static_cast<double>(done));
  }
  if (is_terminal) line = "\r\x1b[K" + line;  // back to the start, and clear the line
  if (!is_terminal || done == count) line += '\n';
  std::fputs(line.c_str(), stderr);
}

}  // namespace omnipitch
