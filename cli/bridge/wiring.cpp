#include "omnipitch/cli/bridge/wiring.h"

#include "omnipitch/bridge/config/bridge_file.h"
#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch::bridge {

BridgeConfig read_bridge(const Source& source) { return read_bridge(source, read_robot); }

std::unique_ptr<Camera> open_camera(const BridgeConfig& config) {
  const CameraServices services{.notify = tell,
                                .listen_to_league = listen_to_league,
                                .open_demo = [&] { return open_demo_camera(config); }};
  return config.vision.camera.open(config.vision.camera, services);
}

}  // namespace omnipitch::bridge
