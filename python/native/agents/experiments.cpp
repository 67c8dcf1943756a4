// Runs and comparisons with Python agents in this process, behind omnipitch/experiments.py.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <pthread.h>

#include "bindings.h"
#include "conversion.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/experiments/compare/report.h"
#include "omnipitch/server/experiments/compare/tables.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/result_format.h"
#include "omnipitch/server/simulation/run.h"
#include "python_agent.h"

namespace omnipitch::python {
namespace {

using Text = std::optional<std::string>;

constexpr double longest_open_run = 60.0;     // s, where no referee would end it
constexpr int ticks_between_interrupts = 60;  // at which Python can act on a Ctrl+C

void act_on_interrupt() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

/// While one lives, Python is told of this thread's forks, as `os.fork` would tell it. Otherwise a
/// worker could wait for a lock that one of the parent's other threads held.
class ForkNotice {
 public:
  ForkNotice() {
    [[maybe_unused]] static const int registered =
        pthread_atfork(notify<PyOS_BeforeFork>, notify<PyOS_AfterFork_Parent>, notify_child);
    is_wanted = true;
  }
  ~ForkNotice() { is_wanted = false; }
  ForkNotice(const ForkNotice&) = delete;
  ForkNotice& operator=(const ForkNotice&) = delete;

 private:
  template <auto hook>
  static void notify() {
    if (is_wanted) hook();
  }
  static void notify_child() {
    if (std::exchange(is_wanted, false)) PyOS_AfterFork_Child();
  }

  static inline thread_local bool is_wanted = false;
};

/// `entrant_for` is asked to fill each remote seat, with the seat's name and its team's.
Scenario staffed_scenario(const std::string& reference, const Overrides& overrides,
                          const nb::callable& entrant_for) {
  const Catalog& catalog = builtin_agents();
  Scenario scenario =
      reference.find('\n') != std::string::npos
          ? read_scenario({.name = "scenario", .text = reference}, catalog, overrides)
          : load_scenario(reference, catalog, overrides);
  for (SeatSetup& setup : scenario.seats) {
    if (!setup.seat.is_remote()) continue;
    const Team team = setup.seat.team;
    const nb::object entrant =
        entrant_for(setup.seat.name, team == Team::None ? Text() : Text(name_of(team)));
    setup.seat.agent = nb::cast<std::string>(entrant.attr("name"));
    setup.make = agents_from(entrant, scenario.name);
  }
  if (!scenario.duration && !scenario.has_referee()) scenario.duration = longest_open_run;
  return scenario;
}

std::string run_scenario(const std::string& reference, const Overrides& overrides,
                         const nb::callable& entrant_for, std::uint64_t seed,
                         const std::string& trace, const std::string& log,
                         std::optional<bool> drawings) {
  const Scenario scenario = staffed_scenario(reference, overrides, entrant_for);
  for (const std::string& warning : scenario.warnings) warn(warning);
  Run run({.scenario = scenario,
           .seed = seed,
           .make_field = make_simulated_field,
           .trace_path = trace,
           .log_path = log,
           .logs_drawings = drawings.value_or(logs_drawings_by_default(scenario))});
  try {
    while (!run.simulation().finished()) {
      act_on_interrupt();
      const nb::gil_scoped_release released;
      for (int i = 0; i < ticks_between_interrupts && !run.simulation().finished(); ++i) run.step();
    }
  } catch (const nb::python_error&) {
    run.finish();  // the log then shows what led up to the agent's exception
    throw;
  }
  return to_json(run.finish());
}

/// A comparison of the built-in planners and the entrants.
Comparison prepare_with(const ComparisonSetup& setup, const nb::list& entrants) {
  Catalog catalog = builtin_agents();
  std::map<std::string, nb::object> by_name;
  for (const nb::handle entrant : entrants) {
    const auto name = nb::cast<std::string>(entrant.attr("name"));
    if (find_type(catalog.planners, name) != nullptr) {
      throw InputError("there is already a planner named '" + name + "'; choose another name");
    }
    catalog.planners.push_back({.name = name});
    by_name[name] = nb::borrow(entrant);
  }

  Comparison comparison = prepare_comparison(setup, catalog);
  for (ComparedScenario& compared : comparison.scenarios) {
    for (PlannerTrials& entry : compared.entries) {
      for (SeatSetup& seat : entry.scenario.seats) {
        const auto entrant = by_name.find(seat.seat.agent);
        if (entrant != by_name.end()) seat.make = agents_from(entrant->second, entry.scenario.name);
      }
    }
  }
  return comparison;
}

/// Returns the table, summary.csv, runs.csv and the warnings.
nb::tuple compare_planners(const ComparisonSetup& setup, const nb::list& entrants,
                           const std::string& out, std::uint64_t plots,
                           const nb::callable& replay_page) {
  Comparison comparison = prepare_with(setup, entrants);
  for (const std::string& warning : comparison.warnings) warn(warning);
  std::optional<ReportFolder> folder;
  if (!out.empty()) folder.emplace(out);

  const ForkNotice notice;
  const ProgressReport report = [](std::size_t, std::size_t) { act_on_interrupt(); };
  run_comparison(comparison, make_simulated_field, report);
  if (folder) {
    folder->write_tables(comparison);
    folder->write_plots(comparison, plots, make_simulated_field, report);
    const auto make_replay = [&](const std::string& log, const std::string& title) {
      return nb::cast<std::string>(replay_page(log, title));
    };
    if (plots > 0) folder->write_worst_runs(comparison, make_simulated_field, make_replay, report);
    folder->write_index(comparison);
  }
  return nb::make_tuple(comparison_table(comparison), summary_csv(comparison), runs_csv(comparison),
                        comparison.warnings);
}

std::vector<std::string> map_jobs(const nb::callable& job, std::size_t count, std::size_t workers) {
  const ForkNotice notice;
  return map_in_processes(
      count, workers, [&](std::size_t index) { return nb::cast<std::string>(job(index)); },
      [](std::size_t) { act_on_interrupt(); });
}

template <class Value>
Value item(const nb::dict& items, const char* key) {
  return nb::cast<Value>(items[key]);
}

}  // namespace

void bind_experiments(nb::module_& module) {
  module.def("run", [](const nb::kwargs& given) {
    const Overrides overrides{.planner = item<Text>(given, "planner"),
                              .blue = item<Text>(given, "blue"),
                              .yellow = item<Text>(given, "yellow"),
                              .duration = item<std::optional<double>>(given, "duration"),
                              .physics = item<Text>(given, "physics")};
    return run_scenario(
        item<std::string>(given, "scenario"), overrides, item<nb::callable>(given, "entrant_for"),
        item<std::uint64_t>(given, "seed"), item<std::string>(given, "trace"),
        item<std::string>(given, "record"), item<std::optional<bool>>(given, "drawings"));
  });
  module.def("compare", [](const nb::kwargs& given) {
    const ComparisonSetup setup{.scenarios = item<std::vector<std::string>>(given, "scenarios"),
                                .planners = item<std::vector<std::string>>(given, "planners"),
                                .first_seed = item<std::uint64_t>(given, "seed"),
                                .seeds = item<std::uint64_t>(given, "seeds"),
                                .duration = item<std::optional<double>>(given, "duration"),
                                .workers = item<std::uint64_t>(given, "workers"),
                                .has_totals = item<bool>(given, "totals")};
    return compare_planners(setup, item<nb::list>(given, "entrants"),
                            item<std::string>(given, "out"), item<std::uint64_t>(given, "plots"),
                            item<nb::callable>(given, "replay_page"));
  });
  module.def("map_in_processes", map_jobs);
}

}  // namespace omnipitch::python
