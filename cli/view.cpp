#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"

namespace omnipitch {

/// The viewer is a program of its own, so that the server starts without SDL's libraries.
void add_view(CommandLine& program) {
  program.add_handover("view", "Watch a server or a log", [](std::vector<std::string> words) {
    const std::filesystem::path viewer = own_program().replace_filename("omnipitch-view");
    if (!std::filesystem::exists(viewer)) {
      throw std::runtime_error("the viewer is missing: there is no " + viewer.string() +
                               ". Build with OMNIPITCH_VIEWER=ON");
    }
    words.insert(words.begin(), viewer);
    exec_program(std::move(words));
  });
}

}  // namespace omnipitch
