#include "omnipitch/cli/bridge/wiring.h"

#include <csignal>

#include "omnipitch/bridge/config/bridge_file.h"
#include "omnipitch/bridge/links/stop_on_signals.h"
#include "omnipitch/bridge/real_hardware.h"
#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch::bridge {
namespace {

/// A terminal that closes must not leave robots running. Under nohup the run still goes on.
void treat_hangup_as_termination() {
  const auto before = std::signal(SIGHUP, [](int) { std::raise(SIGTERM); });
  if (before == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
}

}  // namespace

BridgeConfig read_bridge(const Source& source) {
  const Warnings of_models;
  BridgeConfig config =
      read_bridge(source, [&](const Source& model) { return read_robot(model, {}, of_models); });
  std::ranges::copy(of_models.list(), std::back_inserter(config.warnings));
  return config;
}

std::unique_ptr<Camera> open_camera(const BridgeConfig& config) {
  const CameraServices services{.notify = tell,
                                .listen_to_league = listen_to_league,
                                .open_demo = [&] { return open_demo_camera(config); }};
  return config.vision.camera.open(config.vision.camera, services);
}

std::unique_ptr<Hardware> open_floor(const BridgeConfig& config) {
  treat_hangup_as_termination();
  stop_robots_on_signals();
  return open_real_hardware(config, open_camera(config), tell);
}

void write_bridge(const Source& source, const std::string& path) {
  try {
    (void)read_bridge(source);
  } catch (const InputError& error) {
    throw InputError(std::string("nothing is written, as the new file would be refused: ") +
                     error.what());
  }
  if (path.empty()) return tell("nothing is written without --out");

  OutputFile file(path);
  file.write(source.text);
  file.flush();
  tell("wrote " + path);
}

}  // namespace omnipitch::bridge
