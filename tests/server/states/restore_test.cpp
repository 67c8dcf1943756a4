#include <set>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/result_format.h"
#include "server/places/site.h"

namespace omnipitch {
namespace {

struct Checkpoint {
  std::uint64_t tick;
  std::string state;
  std::string result;
};

Checkpoint checkpoint_of(const Simulation& simulation) {
  return {simulation.snapshot().tick, simulation.save_state(), to_json(result_of(simulation))};
}

void require_same_leg(Simulation& simulation, const Checkpoint& from, const Checkpoint& to) {
  INFO("from tick " << from.tick << " to " << to.tick);
  simulation.restore_state(from.state);
  REQUIRE((simulation.save_state() == from.state));
  while (simulation.snapshot().tick < to.tick) simulation.step();
  REQUIRE(to_json(result_of(simulation)) == to.result);
  REQUIRE((simulation.save_state() == to.state));
}

/// Runs the scenario once, with a checkpoint every `gap` ticks. Each leg between two must then
/// repeat in a run that has been further, and in a new one with another seed. A member that is
/// missing from a `persist` is too new in the first, and too old in the second.
void check_every_leg(const Scenario& scenario, std::uint64_t gap,
                     const std::function<void(Simulation&)>& at_checkpoint = nullptr) {
  Simulation simulation(scenario, 3, make_simulated_field);
  std::vector<Checkpoint> checkpoints{checkpoint_of(simulation)};
  while (!simulation.finished()) {
    simulation.step();
    if (simulation.snapshot().tick % gap != 0 && !simulation.finished()) continue;
    if (at_checkpoint) at_checkpoint(simulation);
    checkpoints.push_back(checkpoint_of(simulation));
  }
  REQUIRE(checkpoints.size() > 3);

  for (std::size_t leg = checkpoints.size() - 1; leg > 0; --leg) {
    require_same_leg(simulation, checkpoints[leg - 1], checkpoints[leg]);
    Simulation fresh(scenario, 4, make_simulated_field);
    require_same_leg(fresh, checkpoints[leg - 1], checkpoints[leg]);
  }
}

const std::string noisy_camera = "sensing = { mode = 'camera', frame_loss = 0.2 }\n";

}  // namespace

TEST_CASE("Every planner goes on bit for bit from a state, by exact sensing and by camera") {
  const std::string planner = GENERATE(from_range(names_of(builtin_agents().planners)));
  const std::string sensing = GENERATE(as<std::string>{}, "", noisy_camera);
  CAPTURE(planner, sensing);
  check_every_leg(scenario_from(sensing + R"(
    duration = 4
    field = { length = 5, width = 3 }
    robot = [{ position = [-2, 0], goal = [2, 0.3], max_speed = 1.5, model = "ohio" },
             { position = [2, -0.5], goal = [-2, 0.5], max_speed = 1.5 }]
    wall = [{ from = [0, -1.5], to = [0, -0.7] }]
    obstacle = [{ random = { count = 4, speed = 0.5 } }, { position = [-0.8, 0.1] }])",
                                {.planner = planner}),
                  23);
}

TEST_CASE("The planners' own scenes go on bit for bit from a state") {
  const std::string name =
      GENERATE("dpl-conflict", "dpl-saturated", "pursuit-circle-obstacles", "coverage-circle",
               "virtual-plane-speed", "fuzzy-trap", "trap", "chase", "swap", "sandbox");
  CAPTURE(name);
  check_every_leg(bundled_scenario(name, {.duration = name == "fuzzy-trap" ? 30 : 8}), 19);
}

TEST_CASE("A robot on a map goes on bit for bit from a state, in the middle of a search too") {
  const std::string planner = GENERATE("auto", "fast-marching");
  CAPTURE(planner);
  const auto building = [&](double duration) {
    Site site;
    std::vector<std::string> rows(30, std::string(30, '.'));
    rows[15].replace(0, 28, 28, '@');
    return site.load(site.grid(rows) + "[[robot]]\nposition = [2, 2]\ngoal = [2, 28]",
                     {.planner = planner, .duration = duration});
  };
  check_every_leg(building(0.25), 3);
  check_every_leg(bundled_scenario("office", {.planner = planner, .duration = 6}), 47);
}

TEST_CASE("A fleet goes on bit for bit from a state") {
  check_every_leg(bundled_scenario("warehouse", {.duration = 15}), 113);
}

TEST_CASE("A robot that sees by lidar goes on bit for bit from a state") {
  const std::string planner = GENERATE("auto", "fast-marching", "orca");
  CAPTURE(planner);
  check_every_leg(scenario_from(R"(
    duration = 4
    map = { file = "clutter" }
    obstacle = [{ radius = 0.2, waypoints = [[0, 2.5, 1.5], [4, 1.5, 3.5]] }]
    [[robot]]
    model = "jackal"
    sees = "lidar"
    lidar = { beams = 240, noise = 0.01 }
    position = [1.0, 2.4]
    goal = [12.8, 2.4])",
                                {.planner = planner}),
                  37);
}

TEST_CASE("A search on a map that is still being explored is restored as it was") {
  check_every_leg(bundled_scenario("clutter", {.duration = 5}), 3);
}

TEST_CASE("Recorded walkers come and go as before after a restore") {
  Site site;
  site.write("people.txt", "0 7 0.5 1\n10 10 -2 0\n20 7 2.5 1\n30 10 -2 -1.5\n");
  check_every_leg(site.load(R"(
    duration = 4
    tracks = [{ file = "people.txt", frame_rate = 10 }]
    robot = [{ position = [-4, 0], goal = [4, 0] }])"),
                  17);
}

TEST_CASE("Every team goes on bit for bit from a state, by exact sensing and by camera") {
  const std::string team = GENERATE(from_range(names_of(builtin_agents().strategies)));
  const std::string sensing = GENERATE(as<std::string>{}, "", noisy_camera);
  CAPTURE(team, sensing);
  check_every_leg(scenario_from(sensing + "duration = 25\n[match]", {.yellow = team}), 41);
}

TEST_CASE("A match under measured physics goes on bit for bit from a state") {
  const std::string sensing = GENERATE(as<std::string>{}, "", noisy_camera);
  CAPTURE(sensing);
  check_every_leg(scenario_from(sensing + "physics = 'measured'\nduration = 40\n[match]"), 31);
}

TEST_CASE("A match goes on bit for bit from a state in each of its stages") {
  std::set<Stage> stages;
  check_every_leg(scenario_from(R"(
    [match]
    blue_robots = 2
    yellow_robots = 2
    half_time = 2
    extra_half_time = 1
    tie_break = "extra-time"
    shootout_attempts = 1)"),
                  29, [&](Simulation& simulation) { stages.insert(simulation.match().stage); });
  CHECK(stages.size() == 10);  // all but practice
}

TEST_CASE("Fouls and placements by robots go on bit for bit from a state") {
  std::set<Play> plays;
  check_every_leg(scenario_from(R"(
    duration = 60
    match = { blue = "chaser", yellow = "chaser", placement = "robots" })"),
                  53, [&](Simulation& simulation) { plays.insert(simulation.match().play); });
  CHECK(plays.contains(Play::BallPlacement));
  CHECK(plays.contains(Play::FreeKick));
}

TEST_CASE("What an operator has done is part of a state") {
  const Scenario scenario = scenario_from(R"(
    duration = 3
    robot = [{ position = [-3, 0], patrol = [[-2, 0], [-3, 0]] }]
    obstacle = [{ position = [0, 0], velocity = [0.2, 0] }])");
  Simulation simulation(scenario, 0, make_simulated_field);
  simulation.intervene(Placement{.id = *scenario.world.find("o0"), .state = {.position = {1, 1}}});
  simulation.intervene(NewGoal{.robot = *scenario.world.find("r0"), .goal = {3, 2}});
  simulation.hold(*scenario.world.find("r0"), 0.5);
  const Checkpoint before = checkpoint_of(simulation);
  while (!simulation.finished()) simulation.step();

  Simulation fresh(scenario, 0, make_simulated_field);
  require_same_leg(fresh, before, checkpoint_of(simulation));
}

}  // namespace omnipitch
