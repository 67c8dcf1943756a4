#include "omnipitch/server/experiments/compare/comparison.h"

#include <csignal>
#include <set>

#include <unistd.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/experiments/compare/trial_summary.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

Comparison compared(const ComparisonSetup& setup) {
  Comparison comparison = prepare_comparison(setup, builtin_agents());
  run_comparison(comparison, make_simulated_field, [](std::size_t, std::size_t) {});
  return comparison;
}

/// An ideal robot that drives blindly along the x axis from -2 to 2, at 1 m/s.
const std::string blind_robot =
    "duration = 10\n[[robot]]\nmodel = 'ideal'\nposition = [-2, 0]\ngoal = [2, 0]\nmax_speed = 1\n"
    "planner = 'pursuit'\nparams = { lookout = 0 }\n";

}  // namespace

SCENARIO("Jobs run in other processes, and their results come back in order") {
  std::vector<std::size_t> progress;
  const auto note = [&](std::size_t done) { progress.push_back(done); };

  WHEN("three workers share five jobs with large results") {
    const auto job = [](std::size_t index) { return std::string(index * 300'000, 'x'); };
    const std::vector<std::string> results = map_in_processes(5, 3, job, note);
    for (std::size_t index = 0; index < 5; ++index)
      CHECK(results.at(index).size() == index * 300'000);
    CHECK(progress == std::vector<std::size_t>{1, 2, 3, 4, 5});
  }
  WHEN("each job names its process") {
    const auto ids = map_in_processes(6, 3, [](auto) { return std::to_string(getpid()); }, note);
    CHECK(std::set(ids.begin(), ids.end()).size() == 3);
    CHECK(std::ranges::count(ids, std::to_string(getpid())) == 0);
  }
  WHEN("a job throws") {
    const auto job = [](std::size_t) -> std::string { throw std::runtime_error("out of chalk"); };
    CHECK_THROWS_WITH(map_in_processes(4, 2, job, note), "out of chalk");
  }
  WHEN("a worker dies") {
    const auto job = [](std::size_t) { return std::to_string(std::raise(SIGKILL)); };
    CHECK_THROWS_WITH(map_in_processes(4, 2, job, note), mentions("a worker process died"));
  }
}

SCENARIO("Wilson's interval has its textbook values") {
  CHECK_THAT(wilson_interval(0.9, 100).low, WithinAbs(0.8256, 1e-4));
  CHECK_THAT(wilson_interval(0.9, 100).high, WithinAbs(0.9448, 1e-4));
  CHECK_THAT(wilson_interval(0.0, 20).low, WithinAbs(0.0, 1e-12));
  CHECK_THAT(wilson_interval(0.0, 20).high, WithinAbs(0.1611, 1e-4));
}

SCENARIO("A trial measures what geometry says") {
  GIVEN("an obstacle 0.5 m beside the robot's straight way") {
    const TrialResult trial = run_trial(
        scenario_from(blind_robot + "[[obstacle]]\nposition = [0, 0.5]"), 0, make_simulated_field);
    const RobotOutcome& outcome = trial.outcomes.at(0);
    REQUIRE(outcome.succeeded());
    CHECK_THAT(outcome.least_clearance, WithinAbs(0.5 - 2 * 0.09, 1e-3));
    CHECK_THAT(outcome.path_length, WithinAbs(4.0 - arrival_distance, 0.02));
    CHECK_THAT(outcome.arrived_at.value(), WithinAbs(4.0 - arrival_distance, 0.02));
  }
  GIVEN("an obstacle that it grazes") {
    Tracks tracks;
    const TrialResult trial =
        run_trial(scenario_from(blind_robot + "[[obstacle]]\nposition = [0, 0.15]"), 0,
                  make_simulated_field, &tracks);
    THEN("arriving is no success, and the closest call is the touch") {
      CHECK(trial.outcomes.at(0).arrived_at);
      CHECK_FALSE(trial.outcomes.at(0).succeeded());
      CHECK(trial.outcomes.at(0).least_clearance == 0.0);
      CHECK(tracks.collisions.size() == 1);
      CHECK_THAT(tracks.closest_approach.time,
                 WithinAbs(2.0 - std::sqrt(square(0.18) - square(0.15)), 0.04));
    }
  }
}

SCENARIO("A summary sums up runs, and counts a repeated run once in its interval") {
  const auto run = [](std::uint64_t hash, std::optional<double> time, std::uint32_t collisions) {
    return TrialResult{.hash = hash, .outcomes = {{.arrived_at = time, .collisions = collisions}}};
  };
  const std::vector trials{run(1, 4.0, 0), run(2, 6.0, 0), run(3, 1.0, 2),
                           run(4, {}, 0),  run(4, {}, 0),  TrialResult{.refusal = "no"}};
  const TrialSummary summary = summary_of(trials);
  CHECK(summary.runs == 5);
  CHECK(summary.success == 0.4);
  CHECK(summary.confidence.low == wilson_interval(0.4, 4).low);
  CHECK(summary.collisions == 0.4);
  CHECK(summary.time == 5.0);
  CHECK(summary.refusal == "no");
}

SCENARIO("A comparison's runs are the plain runs of those seeds, with any number of workers") {
  const std::uint64_t workers = GENERATE(1, 3);
  const Comparison comparison = compared({.scenarios = {"crossing"},
                                          .planners = {"dpl", "pursuit"},
                                          .first_seed = 7,
                                          .seeds = 3,
                                          .workers = workers});
  for (const PlannerTrials& entry : comparison.scenarios.at(0).entries) {
    for (std::uint64_t i = 0; i < 3; ++i) {
      Trial alone(bundled_scenario("crossing", {.planner = entry.planner}), 7 + i);
      CHECK(entry.trials.at(i).hash == alone.run()->hash());
      CHECK(entry.trials.at(i).outcomes.at(0).arrived_at == alone.progress("r0").arrived_at);
    }
    CHECK(summary_of(entry.trials).distinct_runs == 3);
  }
}

SCENARIO("A robot with nowhere to go keeps its own planner") {
  TempFolder folder;
  const std::string file = folder.write(
      "tag.toml",
      "format = 1\n[[robot]]\nposition = [-2, 0]\ntarget = 'prey'\n"
      "[[robot]]\nname = 'prey'\nposition = [2, 0]\nplanner = 'wander'\nmax_speed = 0.5");
  const Comparison comparison =
      compared({.scenarios = {file}, .planners = {"pursuit"}, .seeds = 2});
  CHECK(summary_of(comparison.scenarios.at(0).entries.at(0).trials).success == 1.0);
}

SCENARIO("The best time is that of speeding up from rest") {
  const Limits limits{.max_speed = 2, .max_acceleration = 1};
  CHECK(least_time(0.5, limits) == 1.0);
  CHECK(least_time(2 + 6, limits) == 2.0 + 3.0);
  CHECK(least_time(6, {.max_speed = 2, .max_acceleration = unlimited}) == 3.0);
}

SCENARIO("A trial is measured against the shortest path among what never moves") {
  const auto outcome_with = [](const std::string& more) {
    return run_trial(scenario_from(blind_robot + more), 0, make_simulated_field).outcomes.at(0);
  };
  GIVEN("a free line, which the robot takes at top speed") {
    const RobotOutcome outcome = outcome_with("[[obstacle]]\nposition = [0, 0]\nvelocity = [0, 1]");
    CHECK_THAT(outcome.best.value().length, WithinAbs(4.0 - arrival_distance, 1e-9));
    CHECK_THAT(outcome.path_ratio().value(), WithinAbs(1.0, 0.01));
    CHECK_THAT(outcome.time_ratio().value(), WithinAbs(1.0, 0.01));
  }
  GIVEN("a disc in the way: two tangents of a circle of 1 m, and an arc of 60 degrees") {
    const RobotOutcome outcome = outcome_with("[[obstacle]]\nposition = [0, 0]\nradius = 0.91");
    CHECK_THAT(outcome.best.value().length + arrival_distance,
               WithinAbs(2 * std::sqrt(3.0) + pi / 3, 0.045));
  }
  GIVEN("a wall right across the field") {
    const RobotOutcome outcome = outcome_with("[[wall]]\nfrom = [0, -3.3]\nto = [0, 3.3]");
    CHECK_FALSE((outcome.best || outcome.time_ratio() || outcome.path_ratio()));
  }
}

SCENARIO("Clearance is from a robot's footprint, not from the circle around it") {
  const Scenario scenario = scenario_from(
      "duration = 0.1\nwall = [{ from = [-3, 0.3], to = [3, 0.3] }]\n"
      "robot = [{ model = 'jackal', planner = 'remote', position = [0, 0], goal = [2, 0] }]");
  CHECK_THAT(run_trial(scenario, 0, make_simulated_field).outcomes.at(0).least_clearance,
             WithinAbs(0.3 - 0.165, 1e-6));
}

}  // namespace omnipitch
