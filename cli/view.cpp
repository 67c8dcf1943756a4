#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"

namespace omnipitch {

/// The viewer is a program of its own, so that the server starts without SDL's libraries.
void add_view(CommandLine& program) {
  program.add_handover("view", "Watch a server or a log", [](std::vector<std::string> words) {
    exec_companion("view", std::move(words), "the viewer", "Build with OMNIPITCH_VIEWER=ON");
  });
}

}  // namespace omnipitch
