#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "run_record.h"
#include "support/catch.h"

// What holds for all of the papers' planners alike.
namespace omnipitch {
namespace {

const std::vector<std::string> paper_planners{"dpl", "pursuit", "coverage", "virtual-plane",
                                              "fuzzy"};
const std::vector<std::string> bundled_models{"ssl", "ohio", "robocar", "ideal"};

std::string robot_keys(const std::string& planner, const std::string& model) {
  return fmt::format("planner = '{}'\nmodel = '{}'\nposition = [-3, 0]\nheading = 2\n", planner,
                     model);
}

/// Coverage is done when it stands at its range, and the others when they have arrived.
bool is_done(const std::string& planner, const RunRecord& record, Vec2 goal) {
  if (planner != "coverage") return record.succeeded();
  const double range = distance(record.scenes.back().bodies[0].position, goal);
  return record.progress.collisions == 0 && std::abs(range - 1.0) < 0.05;
}

}  // namespace

SCENARIO("Each planner takes each model past an obstacle, or says why not") {
  const std::string planner = GENERATE(from_range(paper_planners));
  const std::string model = GENERATE(from_range(bundled_models));
  CAPTURE(planner, model);
  const Scenario scenario = robot_scenario(robot_keys(planner, model) +
                                           "goal = [3, 0.5]\n[[obstacle]]\nposition = [0, 0.2]");

  if (planner == "dpl" && model == "robocar") {
    CHECK_THROWS_WITH(record_run(scenario), mentions("needs an omnidirectional robot"));
  } else {
    CHECK(is_done(planner, record_run(scenario), {3.0, 0.5}));
    CHECK(is_done(planner, record_run(under_camera(scenario)), {3.0, 0.5}));
  }
}

SCENARIO("Each planner refuses a robot with nowhere to go") {
  const std::string planner = GENERATE(from_range(paper_planners));
  const Scenario scenario = robot_scenario(robot_keys(planner, "ssl"));
  CHECK_THROWS_AS(record_run(scenario), InputError);
  CHECK_THROWS_WITH(record_run(scenario), mentions(planner + " needs a goal"));
}

SCENARIO("All but dpl go for a moving target") {
  const std::string task = "target = 'o0'\n[[obstacle]]\nposition = [0, -1]\nvelocity = [0.1, 0.2]";
  CHECK_THROWS_WITH(record_run(robot_scenario(robot_keys("dpl", "ssl") + task)),
                    mentions("try pursuit"));
  for (const std::string planner : {"pursuit", "virtual-plane", "fuzzy"}) {
    for (const std::string& model : bundled_models) {
      CAPTURE(planner, model);
      CHECK(record_run(robot_scenario(robot_keys(planner, model) + task)).succeeded());
    }
  }
}

SCENARIO("Each planner follows an operator's changes") {
  const std::string planner = GENERATE(from_range(paper_planners));
  CAPTURE(planner);
  const Scenario scenario = robot_scenario(robot_keys(planner, "ssl") + "goal = [3, 0]");
  const auto at_tick = [](std::uint64_t tick, const Intervention& change) {
    return [=](Simulation& simulation) {
      if (simulation.snapshot().tick == tick) simulation.intervene(change);
    };
  };

  WHEN("the goal moves") {
    const Vec2 goal{-2.0, 2.0};
    CHECK(is_done(planner, record_run(scenario, at_tick(60, NewGoal{.goal = goal})), goal));
  }
  WHEN("the robot is put somewhere else") {
    const Placement elsewhere{.state = {.position = {0.0, -2.0}}};
    CHECK(is_done(planner, record_run(scenario, at_tick(60, elsewhere)), {3.0, 0.0}));
  }
}

SCENARIO("Each planner's commands stay finite in scenes that leave it no way") {
  const std::string planner = GENERATE(from_range(paper_planners));
  const std::string scene =
      GENERATE("goal = [-3, 0]\n[[robot]]\nposition = [3, 0]\ngoal = [-3, 0]\nplanner = 'pursuit'",
               "goal = [3, 0]\n[[obstacle]]\nposition = [-3, 0]",
               "goal = [3, 0]\n[[obstacle]]\nposition = [3, 0]\nradius = 1", "goal = [900, 900]",
               "goal = [3, 0]\n[[obstacle]]\nrandom = { count = 30, speed = 8 }");
  CAPTURE(planner, scene);
  for (const std::string model : {"ideal", "ohio"}) {
    Scenario scenario = robot_scenario(robot_keys(planner, model) + scene);
    scenario.duration = 5.0;
    CHECK_NOTHROW(record_run(scenario));  // the simulation checks every command
    CHECK_NOTHROW(record_run(under_camera(scenario)));
  }
}

}  // namespace omnipitch
