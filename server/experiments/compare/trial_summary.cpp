#include "omnipitch/server/experiments/compare/trial_summary.h"

#include <set>

namespace omnipitch {
namespace {

template <class Measure>
std::optional<double> median_of(const std::vector<RobotOutcome>& outcomes, Measure measure) {
  if (outcomes.empty()) return std::nullopt;
  std::vector<double> values(outcomes.size());
  std::ranges::transform(outcomes, values.begin(), measure);
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::size_t count_with(const std::vector<RobotOutcome>& outcomes, NonArrival::Reason reason) {
  return std::ranges::count_if(outcomes, [&](const RobotOutcome& outcome) {
    return outcome.not_arrived && outcome.not_arrived->reason() == reason;
  });
}

}  // namespace

Interval wilson_interval(double share, std::size_t samples) {
  constexpr double z = 1.959964;  // 95% of a normal distribution lies within this many deviations
  const double weight = square(z) / static_cast<double>(samples);
  const double centre = (share + weight / 2) / (1.0 + weight);
  const double reach = std::sqrt(weight * (share * (1.0 - share) + weight / 4)) / (1.0 + weight);
  return {.low = std::max(0.0, centre - reach), .high = std::min(1.0, centre + reach)};
}

TrialSummary summary_of(std::span<const TrialResult> trials) {
  TrialSummary summary;
  std::set<std::uint64_t> hashes;
  std::vector<RobotOutcome> all;
  for (const TrialResult& trial : trials) {
    if (summary.refusal.empty()) summary.refusal = trial.refusal;
    if (!trial.refusal.empty()) continue;
    ++summary.runs;
    hashes.insert(trial.hash);
    all.insert(all.end(), trial.outcomes.begin(), trial.outcomes.end());
  }
  if (all.empty()) return summary;

  std::vector<RobotOutcome> successes;
  double collisions = 0.0;
  for (const RobotOutcome& outcome : all) {
    if (outcome.succeeded()) successes.push_back(outcome);
    collisions += outcome.collisions;
  }
  const auto robots = static_cast<double>(all.size());
  summary.distinct_runs = hashes.size();
  summary.success = static_cast<double>(successes.size()) / robots;
  summary.confidence = wilson_interval(summary.success, summary.distinct_runs);
  summary.collisions = collisions / robots;
  summary.no_route = count_with(all, NonArrival::Reason::NoRoute);
  summary.stuck = count_with(all, NonArrival::Reason::Stuck);
  summary.out_of_time = count_with(all, NonArrival::Reason::OutOfTime);
  summary.clearance = median_of(all, &RobotOutcome::least_clearance).value();
  summary.decision_cost = median_of(all, &RobotOutcome::decision_cost).value();
  summary.time =
      median_of(successes, [](const RobotOutcome& one) { return one.arrived_at.value(); });
  summary.path_length = median_of(successes, &RobotOutcome::path_length);

  std::erase_if(successes, [](const RobotOutcome& one) { return !one.best; });
  summary.time_ratio =
      median_of(successes, [](const RobotOutcome& one) { return one.time_ratio().value(); });
  summary.path_ratio =
      median_of(successes, [](const RobotOutcome& one) { return one.path_ratio().value(); });
  return summary;
}

}  // namespace omnipitch
