#include "omnipitch/server/experiments/compare/worst_run.h"

#include <algorithm>
#include <tuple>

#include "omnipitch/server/simulation/run.h"

namespace omnipitch {
namespace {

/// In s; `unlimited` if a robot did not arrive.
double last_arrival(const TrialResult& trial) {
  double last = 0.0;
  for (const RobotOutcome& outcome : trial.outcomes)
    last = std::max(last, outcome.arrived_at.value_or(unlimited));
  return last;
}

auto badness_of(const TrialResult& trial) {
  std::size_t failures = 0;
  std::uint64_t collisions = 0;
  for (const RobotOutcome& outcome : trial.outcomes) {
    if (!outcome.succeeded()) ++failures;
    collisions += outcome.collisions;
  }
  return std::tuple(trial.refusal.empty(), failures, collisions, last_arrival(trial));
}

}  // namespace

std::optional<std::size_t> worst_trial(std::span<const TrialResult> trials) {
  const auto worst = std::ranges::max_element(trials, {}, badness_of);
  if (worst == trials.end() || !worst->refusal.empty()) return std::nullopt;
  return static_cast<std::size_t>(worst - trials.begin());
}

void record_trial(const Scenario& scenario, std::uint64_t seed, const TrialResult& trial,
                  const FieldFactory& make_field, const std::string& log_path) {
  Run run({.scenario = scenario,
           .seed = seed,
           .make_field = make_field,
           .log_path = log_path,
           .logs_drawings = logs_drawings_by_default(scenario)});
  const Simulation& simulation = run.simulation();
  const double end = last_arrival(trial);
  while (!simulation.finished() && simulation.snapshot().scene.time < end) run.step();
  run.finish();
}

}  // namespace omnipitch
