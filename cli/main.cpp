#include "omnipitch/cli/commands.h"

int main(int argc, char** argv) {
  using namespace omnipitch;
  CommandLine program("omnipitch", "A server for robot soccer and robot navigation.");
  add_run(program, hand_over_to_bridge(argc, argv));
  add_serve(program, hand_over_to_bridge(argc, argv));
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
