#pragma once

#include "omnipitch/core/model/catalog.h"
#include "omnipitch/server/experiments/compare/trial.h"

namespace omnipitch {

struct ComparisonSetup {
  std::vector<std::string> scenarios;  // files or bundled names
  std::vector<std::string> planners;   // each a name, with any ":key=value" after it
  std::uint64_t first_seed = 0;
  std::uint64_t seeds = 20;
  std::optional<double> duration;  // s, in place of the scenarios' own
  std::uint64_t workers = 1;
  bool has_totals = false;  // the table ends with a row for each planner over all scenarios
};

/// One planner in one scenario.
struct PlannerTrials {
  std::string planner;              // as it was asked for
  Scenario scenario;                // with that planner in each robot that has somewhere to go
  std::string refusal;              // set where the scenario's parameters do not suit the planner
  std::vector<TrialResult> trials;  // by seed
};

/// All planners in one scenario.
struct ComparedScenario {
  std::string name;  // unique in the comparison
  std::vector<PlannerTrials> entries;
};

struct Comparison {
  ComparisonSetup setup;
  std::vector<ComparedScenario> scenarios;
  std::vector<std::string> warnings;  // of the scenarios, each once
};

/// Told how many of how many steps are done.
using ProgressReport = std::function<void(std::size_t, std::size_t)>;

/// Reads and checks everything, but runs nothing yet. Throws `InputError`.
[[nodiscard]] Comparison prepare_comparison(const ComparisonSetup& setup, const Catalog& catalog);

/// Fills in the trials. All but the decision costs are the same for any number of workers.
void run_comparison(Comparison& comparison, const FieldFactory& make_field,
                    const ProgressReport& report);

/// The planner's run for one seed, or its refusal.
[[nodiscard]] TrialResult run_seed(const PlannerTrials& entry, std::uint64_t seed,
                                   const FieldFactory& make_field, Tracks* tracks = nullptr);

}  // namespace omnipitch
