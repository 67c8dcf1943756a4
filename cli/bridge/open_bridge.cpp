
#include "omnipitch/bridge/bridge.h"
#include "omnipitch/bridge/rehearsal/emulated_hardware.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch::bridge {
namespace {

HardwareFactory hardware_factory() {
  return [real = std::shared_ptr<Hardware>()](
             const RobotBindings& bindings, const World& world, const Scene& start,
             std::uint64_t seed) mutable -> std::shared_ptr<Hardware> {
    const BridgeConfig& config = bindings.config;
    if (config.vision.camera.is_emulated) {
      return std::make_shared<EmulatedHardware>(bindings, world, start, seed, make_simulated_field,
                                                tell);
    }
    if (!real) real = open_floor(config);
    return real;
  };
}

}  // namespace

BridgeAttacher open_bridge(const std::string& file) {
  const Source source = Sources().open(bridge_files, file);
  return [source, config = read_bridge(source)](Scenario& scenario) {
    scenario.sources.push_back(source);
    std::ranges::copy(config.warnings, std::back_inserter(scenario.warnings));
    std::ranges::copy(find_misnamed_robots(config, scenario.world),
                      std::back_inserter(scenario.warnings));
    return std::make_unique<Bridge>(bind_robots(config, scenario), hardware_factory(), tell);
  };
}

RobotBindings bind_robots(const BridgeConfig& config, Scenario& scenario) {
  std::vector<BodyId> driven;
  driven.reserve(scenario.seats.size());
  for (const SeatSetup& setup : scenario.seats) driven.push_back(setup.seat.first);
  return bind_robots(config, scenario.world, scenario.start, scenario.tasks, driven);
}

}  // namespace omnipitch::bridge
