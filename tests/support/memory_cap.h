#pragma once

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {

/// Runs `omnipitch` in `mib` of address space and ten seconds of processor time. It must refuse
/// its input, and this returns what it says. A sanitizer reserves terabytes, and so gets no cap.
[[nodiscard]] inline std::string refusal_within([[maybe_unused]] int mib, const Words& arguments) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  const std::string caps;
#else
  const std::string caps = concat("ulimit -v ", mib * 1024, "; ulimit -t 10; ");
#endif
  Words command = omnipitch_command(arguments);
  command.insert(command.begin(), {"sh", "-c", caps + R"(exec "$0" "$@")"});
  Process program(command);
  CHECK(program.wait() == 2);
  return program.err();
}

}  // namespace omnipitch
