#include "rehearsal.h"

#include "omnipitch/bridge/config/link_section.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/physics/simulated_field.h"

namespace omnipitch::bridge {

BridgeConfig bridge_from(const std::string& body) {
  return read_bridge({.name = "lab.toml", .text = "format = 1\n" + body});
}

BridgeConfig bundled_bridge(const std::string& name) {
  return read_bridge(Sources().open_bundled(bridge_files, name));
}

LinkConfig link_from(const std::string& keys) {
  const Table file = parse_config(
      {.name = "lab.toml", .text = "format = 1\nlink = { " + keys + " }"}, 1, {"link"});
  return read_link(file.get("link", {}), /*is_emulated=*/true);
}

Rehearsal::Rehearsal(Scenario scenario, const BridgeConfig& config, std::uint64_t seed)
    : scenario_(std::move(scenario)),
      bridge_(
          bind_robots(config, scenario_),
          [this](const RobotBindings& bindings, const World& world, const Scene& start,
                 std::uint64_t own_seed) {
            return hardware_ = std::make_shared<EmulatedHardware>(
                       bindings, world, start, own_seed, make_simulated_field,
                       [this](const std::string& note) { notes += note + "\n"; });
          },
          [this](const std::string& note) { notes += note + "\n"; }),
      run_({.scenario = scenario_,
            .seed = seed,
            .make_field = std::bind_front(&HardwareControl::make_field, &bridge_),
            .hardware = &bridge_}) {}

void Rehearsal::step() {
  run_.step();
  for (const Contact& contact : hardware_->truth().contacts) {
    const bool has_ball =
        contact.body == scenario_.world.ball || contact.other == scenario_.world.ball;
    if (contact.kind == ContactKind::Bodies && !has_ball) ++true_collisions;
  }
}

void Rehearsal::run_until(double end) {
  while (!simulation().finished() && time() < end) step();
}

const BodyState& Rehearsal::truth(const std::string& name) const {
  return hardware_->truth().scene.bodies[scenario_.world.find(name).value()];
}

const BodyState& Rehearsal::tracked(const std::string& name) {
  return simulation().snapshot().scene.bodies[scenario_.world.find(name).value()];
}

}  // namespace omnipitch::bridge
