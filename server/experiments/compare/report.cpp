#include "omnipitch/server/experiments/compare/report.h"

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/server/experiments/compare/plot.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/experiments/compare/tables.h"

namespace omnipitch {

ReportFolder::ReportFolder(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder '{}': {}", path_.string(), error.message()));
  }
}

void ReportFolder::write_tables(const Comparison& comparison) const {
  write("summary.csv", summary_csv(comparison));
  write("runs.csv", runs_csv(comparison));
}

void ReportFolder::write_plots(const Comparison& comparison, std::uint64_t seeds,
                               const FieldFactory& make_field, const ProgressReport& report) const {
  seeds = std::min(seeds, comparison.setup.seeds);
  // Runs repeat exactly, so running these few again is simpler than keeping the tracks of all.
  const auto job = [&](std::size_t index) {
    const ComparedScenario& compared = comparison.scenarios[index / seeds];
    const std::uint64_t seed = comparison.setup.first_seed + index % seeds;
    std::vector<PlottedRun> runs;
    for (const PlannerTrials& entry : compared.entries) {
      PlottedRun& run = runs.emplace_back(PlottedRun{.planner = entry.planner});
      run.trial = run_seed(entry, seed, make_field, &run.tracks);
    }

    const Scenario& scenario = compared.entries.front().scenario;
    const std::string title = fmt::format("{}, seed {}", compared.name, seed);
    write(fmt::format("{}-{}.svg", compared.name, seed), plot_together(title, scenario, runs));
    write(fmt::format("{}-{}-apart.svg", compared.name, seed), plot_apart(title, scenario, runs));
    return std::string();
  };
  const std::size_t count = comparison.scenarios.size() * seeds;
  (void)map_in_processes(count, comparison.setup.workers, job,
                         [&](std::size_t done) { report(done, count); });
}

void ReportFolder::write(const std::string& name, std::string_view text) const {
  OutputFile file((path_ / name).string());
  file.write(text);
  file.flush();
}

}  // namespace omnipitch
