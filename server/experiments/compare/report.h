#pragma once

#include <filesystem>

#include "omnipitch/server/experiments/compare/comparison.h"

namespace omnipitch {

/// The folder that gets a comparison's files.
class ReportFolder {
 public:
  /// Makes the folder, so that a bad one is found before the work. Throws `InputError`.
  explicit ReportFolder(std::filesystem::path path);

  /// summary.csv and runs.csv.
  void write_tables(const Comparison& comparison) const;

  /// SCENARIO-SEED.svg and SCENARIO-SEED-apart.svg for each scenario's first `seeds` seeds.
  void write_plots(const Comparison& comparison, std::uint64_t seeds,
                   const FieldFactory& make_field, const ProgressReport& report) const;

 private:
  void write(const std::string& name, std::string_view text) const;

  std::filesystem::path path_;
};

}  // namespace omnipitch
