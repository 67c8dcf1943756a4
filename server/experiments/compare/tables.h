#pragma once

#include <array>

#include "omnipitch/server/experiments/compare/comparison.h"

namespace omnipitch {

inline constexpr std::size_t name_columns = 2;  // these stand left, and the figures right
using TableRow = std::array<std::string, 11>;

struct ComparisonTable {
  std::vector<TableRow> rows;  // the headings, a row for each scenario and planner, and any totals
  std::vector<std::string> notes;
};

[[nodiscard]] ComparisonTable tabulate(const Comparison& comparison);

/// That table and the warnings as text, which reads in a terminal and as Markdown.
[[nodiscard]] std::string comparison_table(const Comparison& comparison);

/// The same rows as CSV, in SI units.
[[nodiscard]] std::string summary_csv(const Comparison& comparison);

/// The same rows, the notes and the warnings as one JSON object.
[[nodiscard]] std::string comparison_json(const Comparison& comparison);

/// A CSV row for each robot in each run, and one for each refusal.
[[nodiscard]] std::string runs_csv(const Comparison& comparison);

}  // namespace omnipitch
