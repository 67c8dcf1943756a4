#include "omnipitch/server/experiments/compare/tables.h"

#include <array>

#include <fmt/core.h>

#include "omnipitch/core/files/csv.h"
#include "omnipitch/server/experiments/compare/trial_summary.h"

namespace omnipitch {
namespace {

constexpr std::size_t name_columns = 2;  // these stand left, and the figures right
using TableRow = std::array<std::string, 9>;

std::string two_decimals(std::optional<double> value) {
  return value ? fmt::format("{:.2f}", *value) : "-";
}

std::string csv_number(std::optional<double> value) {
  return value ? fmt::format("{:.6g}", *value) : "";
}

TableRow table_row(const Heat& heat, const Pairing& pairing, const Standing& standing) {
  if (standing.runs == 0) return {heat.name, pairing.planner, "refused"};
  return {
      heat.name,
      pairing.planner,
      fmt::format("{:.1f}%", 100 * standing.success),
      fmt::format("{:.0f}-{:.0f}%", 100 * standing.confidence.low, 100 * standing.confidence.high),
      two_decimals(standing.collisions),
      fmt::format("{:.3f}", standing.clearance),
      two_decimals(standing.time),
      two_decimals(standing.path_length),
      fmt::format("{:.1f}", standing.decision_cost * 1e6)};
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

std::string comparison_table(const Comparison& comparison) {
  std::vector<TableRow> rows{{"Scenario", "Planner", "Success", "95% interval", "Collisions",
                              "Clearance m", "Time s", "Path m", "Decision us"}};
  std::string notes;
  for (const Heat& heat : comparison.heats) {
    bool repeats = false;
    for (const Pairing& pairing : heat.pairings) {
      const Standing standing = standing_of(pairing.trials);
      rows.push_back(table_row(heat, pairing, standing));
      repeats = repeats || standing.distinct_runs < standing.runs;
      if (standing.refusal.empty()) continue;
      notes += fmt::format("{} refused {} of {} runs: {}\n", pairing.planner,
                           pairing.trials.size() - standing.runs, pairing.trials.size(),
                           standing.refusal);
    }
    if (repeats)
      notes += heat.name + ": some seeds give the same run, which the interval counts once\n";
  }
  return lay_out(rows) + (notes.empty() ? "" : "\n" + notes);
}

std::string summary_csv(const Comparison& comparison) {
  std::string text =
      "scenario,planner,runs,success,success_low,success_high,collisions,least_clearance,time,"
      "path_length,decision_cost,refusal\n";
  for (const Heat& heat : comparison.heats) {
    for (const Pairing& pairing : heat.pairings) {
      const Standing standing = standing_of(pairing.trials);
      text +=
          fmt::format("{},{},{},", csv_cell(heat.name), csv_cell(pairing.planner), standing.runs);
      for (const std::optional<double> figure : std::initializer_list<std::optional<double>>{
               standing.success, standing.confidence.low, standing.confidence.high,
               standing.collisions, standing.clearance, standing.time, standing.path_length,
               standing.decision_cost}) {
        text += (standing.runs == 0 ? "" : csv_number(figure)) + ",";
      }
      text += csv_cell(standing.refusal) + "\n";
    }
  }
  return text;
}

std::string runs_csv(const Comparison& comparison) {
  std::string text =
      "scenario,planner,seed,robot,success,arrived_at,collisions,least_clearance,path_length,"
      "decision_cost,refusal\n";
  for (const Heat& heat : comparison.heats) {
    for (const Pairing& pairing : heat.pairings) {
      std::uint64_t seed = comparison.setup.first_seed;
      for (const TrialResult& trial : pairing.trials) {
        const std::string run =
            fmt::format("{},{},{}", csv_cell(heat.name), csv_cell(pairing.planner), seed++);
        if (!trial.refusal.empty()) text += run + ",,,,,,,," + csv_cell(trial.refusal) + "\n";
        for (const RobotOutcome& outcome : trial.outcomes) {
          text +=
              fmt::format("{},{},{:d},{},{},{:.6g},{:.6g},{:.3g},\n", run,
                          csv_cell(pairing.scenario.world.bodies[outcome.robot].name),
                          outcome.succeeded(), csv_number(outcome.arrived_at), outcome.collisions,
                          outcome.least_clearance, outcome.path_length, outcome.decision_cost);
        }
      }
    }
  }
  return text;
}

}  // namespace omnipitch
