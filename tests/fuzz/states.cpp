#include "harness.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/saved_state.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch::fuzz {
namespace {

/// A camera, a referee and a team in one, and a lidar and a search on a map in the other.
const std::vector<Scenario>& saved_scenarios() {
  const auto read = [](const std::string& body) {
    return read_scenario({.name = "seed.toml", .text = "format = 1\n" + body}, builtin_agents());
  };
  static const std::vector scenarios{
      read("sensing = { mode = 'camera' }\nmatch = { blue_robots = 1, yellow_robots = 1 }"),
      read("map = { file = 'clutter' }\n[[robot]]\nmodel = 'jackal'\nsees = 'lidar'\n"
           "lidar = { beams = 8, range = 1 }\nposition = [1, 2.4]\ngoal = [2, 2.4]")};
  return scenarios;
}

/// The checksum would stop nearly every input, so each is also tried with a right one. That is a
/// forgery, which loading must survive, but which nothing promises to run.
void feed_state(Bytes input) {
  for (const Scenario& scenario : saved_scenarios()) {
    Simulation simulation(scenario, 0, make_simulated_field);
    const std::string before = simulation.save_state();
    for (const std::string& state : {text_of(input), seal_state(text_of(input))}) {
      try {
        simulation.restore_state(state);
        break;
      } catch (const InputError&) {
        if (simulation.save_state() != before) throw std::logic_error("a refusal changed the run");
      }
    }
  }
}

Seeds state_seeds() {
  Seeds seeds;
  for (const Scenario& scenario : saved_scenarios()) {
    Simulation simulation(scenario, 0, make_simulated_field);
    for (int tick = 0; tick < 3; ++tick) simulation.step();
    const std::string state = simulation.save_state();
    seeds.insert(seeds.end(), {state, state.substr(0, state.size() - sizeof(std::uint64_t))});
  }
  return seeds;
}

}  // namespace

std::vector<Target> state_targets() { return {{"state", feed_state, state_seeds}}; }

}  // namespace omnipitch::fuzz
