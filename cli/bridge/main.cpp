#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/core/files/sources.h"

/// `omnipitch` hands over to this program for all that needs a camera.
int main(int argc, char** argv) {
  using namespace omnipitch;
  CommandLine program("omnipitch", "The part of omnipitch that drives real robots.");
  add_run(program, bridge::open_bridge);
  add_serve(program, bridge::open_bridge);
  add_check(program, [](const std::string& file) {
    return bridge::read_bridge(Sources().open(bridge_files, file)).warnings;
  });
  bridge::add_track(program);
  bridge::add_detect(program);
  bridge::add_sheet(program);
  bridge::add_calibrate(program);
  bridge::add_nudge(program);
  add_agent(program);  // `run` starts these two
  add_view(program);
  return program.run(argc, argv);
}
