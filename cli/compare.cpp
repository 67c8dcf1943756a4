#include <ranges>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/experiments/compare/progress_line.h"
#include "omnipitch/server/experiments/compare/report.h"
#include "omnipitch/server/experiments/compare/tables.h"
#include "omnipitch/viewer/web/replay_page.h"

namespace omnipitch {
namespace {

constexpr std::uint64_t most_seeds = 100'000;
constexpr std::uint64_t most_workers = 512;

struct CompareFlags {
  ComparisonSetup setup{.workers = usable_cores()};
  std::vector<std::string> planner_lists;
  std::optional<std::string> folder;
  std::uint64_t plots = 3;
  bool json = false;
};

std::string titled_replay(const std::string& log, const std::string& title) {
  return web::replay_page(log, {.labels = {.title = title}});
}

void compare_planners(CompareFlags& flags) {
  for (const std::string& list : flags.planner_lists) {
    for (const auto name : std::views::split(list, ','))
      flags.setup.planners.emplace_back(name.begin(), name.end());
  }
  Comparison comparison = prepare_comparison(flags.setup, builtin_agents());
  tell_warnings(comparison.warnings);
  std::optional<ReportFolder> folder;
  if (flags.folder) folder.emplace(*flags.folder);

  run_comparison(comparison, make_simulated_field, ProgressLine("runs"));
  print(flags.json ? comparison_json(comparison) : comparison_table(comparison));
  if (!folder) return;
  folder->write_tables(comparison);
  folder->write_plots(comparison, flags.plots, make_simulated_field, ProgressLine("plots"));
  if (flags.plots > 0)
    folder->write_worst_runs(comparison, make_simulated_field, titled_replay,
                             ProgressLine("replays"));
  folder->write_index(comparison);
}

}  // namespace

void add_compare(CommandLine& program) {
  const auto flags = std::make_shared<CompareFlags>();
  ComparisonSetup& setup = flags->setup;
  Subcommand command =
      program.add("compare", "Compare planners over scenarios and seeds, on all cores",
                  "omnipitch compare crossing chase --planners auto,pursuit:c=0.5 --out results");
  command.argument("SCENARIO", setup.scenarios, "Files, or the names of bundled scenarios");
  command.option("--planners A,B", flags->planner_lists,
                 "The planners, each with any parameters as in pursuit:c=0.5:speed=1");
  command.option("--seeds N", setup.seeds, 1, most_seeds, "Runs of each planner in each scenario");
  command.option("--seed N", setup.first_seed, 0, UINT64_MAX - most_seeds, "The first seed");
  command.option("--duration S", setup.duration, positive(1e6), "In place of each scenario's own");
  command.flag("--totals", setup.has_totals, "Add a row for each planner over all scenarios");
  command.flag("--json", flags->json, "Print JSON in place of the table");
  command.option("--out DIR", flags->folder, "Write a report, CSV tables, plots and replays there");
  command.option("--plots N", flags->plots, 0, most_seeds,
                 "Seeds to plot for each scenario; 0: no replays either");
  command.option("--workers N", setup.workers, 1, most_workers, "Processes; one for each core");
  command.on_run([flags] { compare_planners(*flags); });
}

}  // namespace omnipitch
