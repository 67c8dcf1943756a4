#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"

namespace omnipitch {
namespace {

/// The bridge is a program of its own, so that the server starts without the camera's libraries.
[[noreturn]] void exec_bridge(const std::string& command, std::vector<std::string> words) {
  words.insert(words.begin(), command);
  exec_companion("bridge", std::move(words), "the bridge",
                 "Run scripts/build, or build with OMNIPITCH_BRIDGE=ON");
}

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

/// A function that takes a bridge file, and starts the bridge's program in this one's place.
template <class Result>
auto hand_over(int argc, char** argv) {
  return
      [=](const std::string& /*file*/) -> Result { exec_bridge(argv[1], {argv + 2, argv + argc}); };
}

}  // namespace
}  // namespace omnipitch

int main(int argc, char** argv) {
  using namespace omnipitch;
  CommandLine program("omnipitch", "A server for robot soccer and robot navigation.");
  add_run(program, hand_over<BridgeAttacher>(argc, argv));
  add_serve(program, hand_over<BridgeAttacher>(argc, argv));
  add_check(program, hand_over<std::vector<std::string>>(argc, argv));
  add_agent(program);
  add_view(program);
  add_control(program);
  add_replay(program);
  add_compare(program);
  add_bridge_handovers(program);
  add_convert(program);
  add_fit(program);
  add_list(program);
  add_show(program);
  return program.run(argc, argv);
}
