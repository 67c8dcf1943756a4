#include "support/scenarios.h"

#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"

namespace omnipitch {

Scenario scenario_from(const std::string& body, const Overrides& overrides) {
  return read_scenario({.name = "test.toml", .text = "format = 1\n" + body}, builtin_agents(),
                       overrides);
}

Scenario bundled_scenario(const std::string& name, const Overrides& overrides) {
  return load_scenario(name, builtin_agents(), overrides);
}

Trial::Trial(Scenario scenario, std::uint64_t seed)
    : scenario_(std::move(scenario)), simulation_(scenario_, seed, make_simulated_field) {}

Trial& Trial::run(double seconds) {
  const auto ticks = std::lround(seconds * scenario_.world.tick_rate);
  for (long i = 0; i < ticks && !simulation_.finished(); ++i) simulation_.step();
  return *this;
}

Trial& Trial::run_on(double seconds) {
  const auto ticks = std::lround(seconds * scenario_.world.tick_rate);
  for (long i = 0; i < ticks; ++i) simulation_.step();
  return *this;
}

BodyId Trial::id(const std::string& name) const { return scenario_.world.find(name).value(); }

const BodyState& Trial::body(const std::string& name) const {
  return simulation_.snapshot().scene.bodies[id(name)];
}

const Progress& Trial::progress(const std::string& name) const {
  return simulation_.task_tracker().progress()[id(name)];
}

}  // namespace omnipitch
