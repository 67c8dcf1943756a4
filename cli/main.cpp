#include "omnipitch/cli/commands.h"

int main(int argc, char** argv) {
  using namespace omnipitch;
  CommandLine program("omnipitch", "A server for robot soccer and robot navigation.");
  add_run(program);
  add_serve(program);
  add_agent(program);
  add_view(program);
  add_control(program);
  add_replay(program);
  add_compare(program);
  add_list(program);
  add_show(program);
  return program.run(argc, argv);
}
