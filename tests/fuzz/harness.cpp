#include "harness.h"

#include <sys/mman.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/text.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/result_format.h"
#include "omnipitch/server/simulation/run.h"

namespace omnipitch::fuzz {

std::string text_of(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

std::string file_in_memory() { return "/proc/self/fd/" + std::to_string(memfd_create("fuzz", 0)); }

Seeds bundled_texts(std::string_view folder) {
  Seeds seeds;
  for (const BundledFile& file : bundled_files(folder)) seeds.emplace_back(file.text);
  return seeds;
}

const Scenario& small_match() {
  static const Scenario scenario = read_scenario(
      {.name = "seed.toml", .text = "format = 1\nmatch = { blue_robots = 1, yellow_robots = 1 }"},
      builtin_agents());
  return scenario;
}

void exercise(const Scenario& scenario) {
  constexpr int ticks = 12;
  if (const auto fault = find_fault(scenario.world)) throw std::logic_error(*fault);
  Simulation simulation(scenario, 0, make_simulated_field);
  for (int tick = 0; tick < ticks; ++tick) simulation.step();
  for (const BodyState& body : simulation.snapshot().scene.bodies) {
    const double sum = length(body.position) + length(body.velocity) + body.heading + body.omega;
    if (!std::isfinite(sum)) throw std::logic_error("a body's state is not finite");
  }
  (void)to_summary(parse_result(to_json(result_of(simulation))));
}

void exercise_in(const World& world) {
  Scenario scenario = small_match();
  scenario.match->referee = false;
  scenario.adopt(world);
  exercise(scenario);
}

const std::string& small_log() {
  static const std::string path = file_in_memory();
  Run run({.scenario = small_match(),
           .make_field = make_simulated_field,
           .log_path = path,
           .logs_drawings = true});
  run.simulation().intervene(Placement{.id = 2, .state = {.position = {1, 1}}});
  run.simulation().intervene(NewGoal{.robot = 0, .goal = {1, 2}});
  run.step();
  run.step();
  run.finish();
  return path;
}

void exercise_files(const std::string& sections, std::vector<Source> files) {
  files.insert(files.begin(), {.name = "fuzz.toml", .text = "format = 1\n" + sections});
  for (const std::string_view folder : {"physics", "realism", "robots", "rules"}) {
    for (const BundledFile& file : bundled_files(folder))
      files.push_back({concat("bundled:", folder, "/", file.name), std::string(file.text)});
  }
  allowing<InputError>([&] {
    const Scenario scenario = restore_scenario(files);
    if (scenario.world.bodies.size() <= 40) exercise(scenario);
  });
}

}  // namespace omnipitch::fuzz
