#pragma once

#include "omnipitch/server/experiments/compare/comparison.h"

namespace omnipitch {

/// A row for each scenario and planner, then any notes. It reads in a terminal and as Markdown.
[[nodiscard]] std::string comparison_table(const Comparison& comparison);

/// The same rows as CSV, in SI units.
[[nodiscard]] std::string summary_csv(const Comparison& comparison);

/// A CSV row for each robot in each run, and one for each refusal.
[[nodiscard]] std::string runs_csv(const Comparison& comparison);

}  // namespace omnipitch
