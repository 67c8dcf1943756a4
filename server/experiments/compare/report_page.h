#pragma once

#include <map>

#include "omnipitch/server/experiments/compare/comparison.h"

namespace omnipitch {

struct ReportLink {
  std::string text;
  std::string file;  // in the report's folder
};

struct ReportLinks {
  std::map<std::size_t, ReportLink> worst_runs;  // by row: each scenario's planners in turn
  std::vector<ReportLink> files;
};

/// The table as an HTML page, which has no script and loads nothing.
[[nodiscard]] std::string report_page(const Comparison& comparison, const ReportLinks& links);

}  // namespace omnipitch
