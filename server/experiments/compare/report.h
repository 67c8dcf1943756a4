#pragma once

#include <filesystem>

#include "omnipitch/server/experiments/compare/report_page.h"

namespace omnipitch {

/// Makes the log at a path into an HTML page with a title.
using ReplayMaker = std::function<std::string(const std::string& log, const std::string& title)>;

/// The folder that gets a comparison's files.
class ReportFolder {
 public:
  /// Makes the folder, so that a bad one is found before the work. Throws `InputError`.
  explicit ReportFolder(std::filesystem::path path);

  /// summary.csv, runs.csv and summary.json.
  void write_tables(const Comparison& comparison);

  /// SCENARIO-SEED.svg and SCENARIO-SEED-apart.svg for each scenario's first `seeds` seeds.
  void write_plots(const Comparison& comparison, std::uint64_t seeds,
                   const FieldFactory& make_field, const ProgressReport& report);

  /// SCENARIO-worst-N.html, a replay of the Nth planner's worst run in each scenario.
  void write_worst_runs(const Comparison& comparison, const FieldFactory& make_field,
                        const ReplayMaker& make_replay, const ProgressReport& report);

  /// index.html, with the table and links to all that was written so far.
  void write_index(const Comparison& comparison) const;

 private:
  void write(const std::string& name, std::string_view text) const;

  std::filesystem::path path_;
  ReportLinks links_;
};

}  // namespace omnipitch
