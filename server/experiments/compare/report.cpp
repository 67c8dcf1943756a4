#include "omnipitch/server/experiments/compare/report.h"

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/server/experiments/compare/plot.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/experiments/compare/tables.h"
#include "omnipitch/server/experiments/compare/worst_run.h"

namespace omnipitch {

ReportFolder::ReportFolder(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder '{}': {}", path_.string(), error.message()));
  }
}

void ReportFolder::write_tables(const Comparison& comparison) {
  write("summary.csv", summary_csv(comparison));
  write("runs.csv", runs_csv(comparison));
  write("summary.json", comparison_json(comparison));
  for (const char* name : {"summary.csv", "runs.csv", "summary.json"})
    links_.files.push_back({name, name});
}

void ReportFolder::write_plots(const Comparison& comparison, std::uint64_t seeds,
                               const FieldFactory& make_field, const ProgressReport& report) {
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
    const std::string stem = fmt::format("{}-{}", compared.name, seed);
    write(stem + ".svg", plot_together(title, scenario, runs));
    write(stem + "-apart.svg", plot_apart(title, scenario, runs));
    return stem;
  };
  const std::size_t count = comparison.scenarios.size() * seeds;
  for (const std::string& stem : map_in_processes(count, comparison.setup.workers, job,
                                                  [&](std::size_t done) { report(done, count); })) {
    for (const std::string& name : {stem + ".svg", stem + "-apart.svg"})
      links_.files.push_back({name, name});
  }
}

void ReportFolder::write_worst_runs(const Comparison& comparison, const FieldFactory& make_field,
                                    const ReplayMaker& make_replay, const ProgressReport& report) {
  std::vector<std::function<void()>> jobs;
  std::size_t row = 0;
  for (const ComparedScenario& compared : comparison.scenarios) {
    for (std::size_t planner = 0; planner < compared.entries.size(); ++planner, ++row) {
      const PlannerTrials& entry = compared.entries[planner];
      const std::optional<std::size_t> worst = worst_trial(entry.trials);
      if (!worst) continue;

      const std::uint64_t seed = comparison.setup.first_seed + *worst;
      const std::string name = fmt::format("{}-worst-{}.html", compared.name, planner + 1);
      const std::string title =
          fmt::format("{} in {}, seed {}", entry.planner, compared.name, seed);
      links_.worst_runs[row] = {.text = fmt::format("seed {}", seed), .file = name};
      jobs.emplace_back([&, worst, seed, name, title] {
        const std::filesystem::path log = path_ / ("." + name + ".log");
        record_trial(entry.scenario, seed, entry.trials[*worst], make_field, log);
        write(name, make_replay(log, title));
        std::filesystem::remove(log);
      });
    }
  }
  const auto job = [&](std::size_t index) {
    jobs[index]();
    return std::string();
  };
  (void)map_in_processes(jobs.size(), comparison.setup.workers, job,
                         [&](std::size_t done) { report(done, jobs.size()); });
}

void ReportFolder::write_index(const Comparison& comparison) const {
  write("index.html", report_page(comparison, links_));
}

void ReportFolder::write(const std::string& name, std::string_view text) const {
  OutputFile file((path_ / name).string());
  file.write(text);
  file.flush();
}

}  // namespace omnipitch
