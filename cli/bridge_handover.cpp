#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"

// The bridge is a program of its own, so that the server starts without the camera's libraries.
namespace omnipitch {
namespace {

[[noreturn]] void exec_bridge(const std::string& command, std::vector<std::string> words) {
  words.insert(words.begin(), command);
  exec_companion("bridge", std::move(words), "the bridge",
                 "Run scripts/build, or build with OMNIPITCH_BRIDGE=ON");
}

}  // namespace

void add_bridge_handovers(CommandLine& program) {
  const auto add = [&](const std::string& name, const std::string& summary) {
    program.add_handover(name, summary, [name](std::vector<std::string> words) {
      exec_bridge(name, std::move(words));
    });
  };
  add("track", "Print what a bridge's camera sees");
  add("detect", "Find robots' tops and the ball in a photograph");
  add("sheet", "Make a PDF of tags and tops to print");
  add("calibrate", "Find a bridge camera's lens and pose, and learn its colours");
  add("nudge", "Move each real robot a little, to check its wiring");
}

BridgeOpener hand_over_to_bridge(int argc, char** argv) {
  return [=](const std::string& /*file*/) -> BridgeAttacher {
    exec_bridge(argv[1], {argv + 2, argv + argc});
  };
}

}  // namespace omnipitch
