#include "omnipitch/server/experiments/compare/report_page.h"

#include <fmt/core.h>

#include "omnipitch/server/experiments/compare/svg.h"
#include "omnipitch/server/experiments/compare/tables.h"

namespace omnipitch {
namespace {

constexpr std::string_view report_head = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Planners compared</title>
<style>
:root { color-scheme: light dark; }
body { max-width: 76rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; }
div { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .6rem; border-bottom: 1px solid #8886; text-align: right; }
td { white-space: nowrap; }
tr > :nth-child(-n+3) { text-align: left; }
</style>
<h1>Planners compared</h1>
)";

std::string html_link(const ReportLink& link) {
  std::string url;
  for (const unsigned char letter : link.file) {
    const bool is_plain = letter < 0x80 && (std::isalnum(letter) || letter == '-' || letter == '.');
    url += is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
  }
  return fmt::format(R"(<a href="{}">{}</a>)", url, xml_text(link.text));
}

/// `after_names` is HTML for one more cell.
std::string html_row(const TableRow& row, std::string_view tag, std::string_view after_names) {
  std::string text = "<tr>";
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (column == name_columns) text += fmt::format("<{0}>{1}</{0}>", tag, after_names);
    text += fmt::format("<{0}>{1}</{0}>", tag, xml_text(row[column]));
  }
  return text + "</tr>\n";
}

}  // namespace

std::string report_page(const Comparison& comparison, const ReportLinks& links) {
  const auto [rows, notes] = tabulate(comparison);
  std::string page = std::string(report_head) + "<div><table>\n";
  page += html_row(rows.front(), "th", "Worst run");
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const auto worst = links.worst_runs.find(row - 1);
    page +=
        html_row(rows[row], "td", worst != links.worst_runs.end() ? html_link(worst->second) : "");
  }
  page += "</table></div>\n";
  for (const std::string& note : notes) page += "<p>" + xml_text(note) + "</p>\n";

  if (!comparison.warnings.empty()) page += "<h2>Warnings</h2>\n";
  for (const std::string& warning : comparison.warnings)
    page += "<p>" + xml_text(warning) + "</p>\n";

  page += "<h2>Files</h2>\n<ul>\n";
  for (const ReportLink& link : links.files) page += "<li>" + html_link(link) + "</li>\n";
  return page + "</ul>\n</html>\n";
}

}  // namespace omnipitch
