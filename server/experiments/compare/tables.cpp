#include "omnipitch/server/experiments/compare/tables.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "omnipitch/core/files/csv.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/experiments/compare/trial_summary.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {
namespace {

std::string two_decimals(std::optional<double> value) {
  return value ? fmt::format("{:.2f}", *value) : "-";
}

std::string csv_number(std::optional<double> value) {
  return value ? fmt::format("{:.6g}", *value) : "";
}

std::string best_trip_cells(const RobotOutcome& outcome) {
  if (!outcome.best) return ",,,";
  return fmt::format("{:.6g},{:.6g},{},{}", outcome.best->time, outcome.best->length,
                     csv_number(outcome.time_ratio()), csv_number(outcome.path_ratio()));
}

std::string non_arrival_cells(const std::optional<NonArrival>& why) {
  if (!why) return ",,,";
  const std::string place =
      why->stall ? fmt::format("{:.6g},{:.6g}", why->stall->place.x, why->stall->place.y) : ",";
  return fmt::format("{},{},{}", name_of(why->reason()), csv_number(why->distance_left), place);
}

/// One for each reason why robots did not arrive: how often, and the first case.
void add_non_arrival_notes(std::vector<std::string>& notes, const ComparedScenario& compared,
                           const PlannerTrials& entry, std::uint64_t first_seed) {
  struct Tally {
    std::size_t count = 0;
    std::string example;
  };
  std::map<NonArrival::Reason, Tally> tallies;
  std::size_t robots = 0;
  for (std::size_t index = 0; index < entry.trials.size(); ++index) {
    for (const RobotOutcome& outcome : entry.trials[index].outcomes) {
      ++robots;
      if (!outcome.not_arrived) continue;
      Tally& tally = tallies[outcome.not_arrived->reason()];
      if (++tally.count > 1) continue;
      tally.example = concat("seed ", first_seed + index, ": ", describe(*outcome.not_arrived));
      if (const auto& patrol = outcome.patrol)
        tally.example +=
            concat(", after ", patrol->points_reached, " of ", patrol->points, " points");
    }
  }
  for (const auto& [reason, tally] : tallies) {
    notes.push_back(fmt::format("{}, {}: {} of {} did not arrive, as with {}", compared.name,
                                entry.planner, tally.count, robots, tally.example));
  }
}

nlohmann::ordered_json summary_json(const ComparedScenario& compared, const PlannerTrials& entry) {
  using Row = nlohmann::ordered_json;
  const TrialSummary summary = summary_of(entry.trials);
  const auto figure = [&](std::optional<double> value) {
    return value && summary.runs > 0 ? Row(*value) : Row();
  };
  return {{"scenario", compared.name},
          {"planner", entry.planner},
          {"runs", summary.runs},
          {"success", figure(summary.success)},
          {"success_low", figure(summary.confidence.low)},
          {"success_high", figure(summary.confidence.high)},
          {"collisions", figure(summary.collisions)},
          {"least_clearance", figure(summary.clearance)},
          {"time", figure(summary.time)},
          {"path_length", figure(summary.path_length)},
          {"decision_cost", figure(summary.decision_cost)},
          {"refusal", summary.refusal.empty() ? Row() : Row(summary.refusal)},
          {"time_ratio", figure(summary.time_ratio)},
          {"path_ratio", figure(summary.path_ratio)},
          {"no_route", summary.no_route},
          {"stuck", summary.stuck},
          {"out_of_time", summary.out_of_time}};
}

TableRow table_row(const ComparedScenario& compared, const PlannerTrials& entry,
                   const TrialSummary& summary) {
  if (summary.runs == 0) return {compared.name, entry.planner, "refused"};
  return {
      compared.name,
      entry.planner,
      fmt::format("{:.1f}%", 100 * summary.success),
      fmt::format("{:.0f}-{:.0f}%", 100 * summary.confidence.low, 100 * summary.confidence.high),
      two_decimals(summary.collisions),
      fmt::format("{:.3f}", summary.clearance),
      two_decimals(summary.time),
      two_decimals(summary.path_length),
      fmt::format("{:.1f}", summary.decision_cost * 1e6),
      two_decimals(summary.time_ratio),
      two_decimals(summary.path_ratio)};
}

/// A benchmark of many scenarios is judged as a whole, so each planner gets a row for all of them.
void add_totals(std::vector<TableRow>& rows, const Comparison& comparison) {
  const std::vector<PlannerTrials>& planners = comparison.scenarios.front().entries;
  for (std::size_t planner = 0; planner < planners.size(); ++planner) {
    std::vector<TrialResult> trials;
    for (const ComparedScenario& compared : comparison.scenarios) {
      const std::vector<TrialResult>& more = compared.entries[planner].trials;
      trials.insert(trials.end(), more.begin(), more.end());
    }
    rows.push_back(table_row({.name = "(all)"}, planners[planner], summary_of(trials)));
  }
}

std::string lay_out(const std::vector<TableRow>& rows) {
  std::array<std::size_t, TableRow().size()> widths{};
  for (const TableRow& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }

  std::string text;
  for (const TableRow& row : rows) {
    std::string rule;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const bool is_name = column < name_columns;
      text += fmt::format(fmt::runtime(is_name ? "| {:<{}} " : "| {:>{}} "), row[column],
                          widths[column]);
      rule += "|" + std::string(widths[column] + 1, '-') + (is_name ? "-" : ":");
    }
    text += &row == &rows.front() ? "|\n" + rule + "|\n" : "|\n";
  }
  return text;
}

}  // namespace

ComparisonTable tabulate(const Comparison& comparison) {
  std::vector<TableRow> rows{{"Scenario", "Planner", "Success", "95% interval", "Collisions",
                              "Clearance m", "Time s", "Path m", "Decision us", "Time / best",
                              "Path / best"}};
  std::vector<std::string> notes;
  for (const ComparedScenario& compared : comparison.scenarios) {
    bool repeats = false;
    for (const PlannerTrials& entry : compared.entries) {
      const TrialSummary summary = summary_of(entry.trials);
      rows.push_back(table_row(compared, entry, summary));
      repeats = repeats || summary.distinct_runs < summary.runs;
      add_non_arrival_notes(notes, compared, entry, comparison.setup.first_seed);
      if (summary.refusal.empty()) continue;
      notes.push_back(fmt::format("{} refused {} of {} runs: {}", entry.planner,
                                  entry.trials.size() - summary.runs, entry.trials.size(),
                                  summary.refusal));
    }
    if (repeats)
      notes.push_back(compared.name +
                      ": some seeds give the same run, which the interval counts once");
  }
  if (comparison.setup.has_totals) add_totals(rows, comparison);
  return {std::move(rows), std::move(notes)};
}

std::string comparison_table(const Comparison& comparison) {
  const auto [rows, notes] = tabulate(comparison);
  std::string text = lay_out(rows) + (notes.empty() ? "" : "\n");
  for (const std::string& note : notes) text += note + "\n";
  // Markdown takes what is indented as it is.
  if (!comparison.warnings.empty()) text += "\nWarnings:\n\n";
  for (const std::string& warning : comparison.warnings) text += "    " + printable(warning) + "\n";
  return text;
}

std::string comparison_json(const Comparison& comparison) {
  nlohmann::ordered_json json{{"format", 1},
                              {"summary", nlohmann::ordered_json::array()},
                              {"notes", tabulate(comparison).notes},
                              {"warnings", comparison.warnings}};
  for (const ComparedScenario& compared : comparison.scenarios) {
    for (const PlannerTrials& entry : compared.entries)
      json["summary"].push_back(summary_json(compared, entry));
  }
  // A file's name need not be UTF-8.
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

std::string summary_csv(const Comparison& comparison) {
  std::string text =
      "scenario,planner,runs,success,success_low,success_high,collisions,least_clearance,time,"
      "path_length,decision_cost,refusal,time_ratio,path_ratio,no_route,stuck,out_of_time\n";
  for (const ComparedScenario& compared : comparison.scenarios) {
    for (const PlannerTrials& entry : compared.entries) {
      const TrialSummary summary = summary_of(entry.trials);
      text +=
          fmt::format("{},{},{},", csv_cell(compared.name), csv_cell(entry.planner), summary.runs);
      for (const std::optional<double> figure : std::initializer_list<std::optional<double>>{
               summary.success, summary.confidence.low, summary.confidence.high, summary.collisions,
               summary.clearance, summary.time, summary.path_length, summary.decision_cost}) {
        text += (summary.runs == 0 ? "" : csv_number(figure)) + ",";
      }
      text += fmt::format("{},{},{},{},{},{}\n", csv_cell(summary.refusal),
                          csv_number(summary.time_ratio), csv_number(summary.path_ratio),
                          summary.no_route, summary.stuck, summary.out_of_time);
    }
  }
  return text;
}

std::string runs_csv(const Comparison& comparison) {
  std::string text =
      "scenario,planner,seed,robot,success,arrived_at,collisions,least_clearance,path_length,"
      "decision_cost,refusal,best_time,shortest_path,time_ratio,path_ratio,"
      "reason,distance_left,stuck_x,stuck_y,points_reached\n";
  for (const ComparedScenario& compared : comparison.scenarios) {
    for (const PlannerTrials& entry : compared.entries) {
      std::uint64_t seed = comparison.setup.first_seed;
      for (const TrialResult& trial : entry.trials) {
        const std::string run =
            fmt::format("{},{},{}", csv_cell(compared.name), csv_cell(entry.planner), seed++);
        if (!trial.refusal.empty())
          text += run + ",,,,,,,," + csv_cell(trial.refusal) + ",,,,,,,,,\n";
        for (const RobotOutcome& outcome : trial.outcomes) {
          text +=
              fmt::format("{},{},{:d},{},{},{:.6g},{:.6g},{:.3g},,{},{},{}\n", run,
                          csv_cell(entry.scenario.world.bodies[outcome.robot].name),
                          outcome.succeeded(), csv_number(outcome.arrived_at), outcome.collisions,
                          outcome.least_clearance, outcome.path_length, outcome.decision_cost,
                          best_trip_cells(outcome), non_arrival_cells(outcome.not_arrived),
                          outcome.patrol ? std::to_string(outcome.patrol->points_reached) : "");
        }
      }
    }
  }
  return text;
}

}  // namespace omnipitch
