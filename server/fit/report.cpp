#include "omnipitch/server/fit/report.h"

#include <filesystem>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "omnipitch/core/text.h"

namespace omnipitch::fit {
namespace {

double with_digits(double value, int digits) {
  return std::strtod(fmt::format("{:.{}g}", value, digits).c_str(), nullptr);
}

std::string summary_of(const Findings& findings) {
  return fmt::format("{:.0f} s, {} camera{}, {:.1f} mm of noise, {} flat kicks and {} chips",
                     findings.duration, findings.cameras, findings.cameras == 1 ? "" : "s",
                     findings.noise * 1000, findings.flat_kicks, findings.chips);
}

/// TOML must be UTF-8, which a file's name need not be.
std::string as_comment(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

std::string as_table(const Findings& findings) {
  constexpr const char* row = "{:<24}{:>8} {:<8}{:>8}{:>9}{:>7} {}\n";
  std::string text = summary_of(findings) + "\n";
  std::string_view table;
  for (const auto& [name, estimate, singles] : findings.figures) {
    if (name.table != table) {
      table = name.table;
      text += fmt::format("\n{:<24}{:>8} {:<8}{:>8}{:>9}{:>7}\n", concat("[", table, "]"), "value",
                          "", "error", "spread", "count");
    }
    text += fmt::format(row, name.key, with_digits(estimate.value, 3), name.unit,
                        fmt::format("{:.4f}", estimate.error),
                        fmt::format("{:.4f}", estimate.spread), estimate.count, name.events);
  }
  return text;
}

std::string as_json(const Findings& findings) {
  using Json = nlohmann::ordered_json;
  Json json{{"ball", Json::object()}, {"limits", Json::object()}, {"kicker", Json::object()}};
  Json statistics = json;
  for (const auto& [name, estimate, singles] : findings.figures) {
    const std::string table(name.table);
    const std::string key(name.key);
    json[table][key] = with_digits(estimate.value, 4);
    statistics[table][key] = {{"error", with_digits(estimate.error, 2)},
                              {"spread", with_digits(estimate.spread, 2)},
                              {"count", estimate.count}};
  }
  json["statistics"] = statistics;
  json["log"] = {{"duration", with_digits(findings.duration, 6)},
                 {"cameras", findings.cameras},
                 {"noise", with_digits(findings.noise, 2)},
                 {"flat_kicks", findings.flat_kicks},
                 {"chips", findings.chips}};
  json["warnings"] = findings.warnings;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string as_physics_file(const Findings& findings, const std::string& log_name) {
  std::string text = fmt::format(
      "# Fitted by `omnipitch fit` to {}:\n# {}.\nformat = 1\n"
      "base = \"measured\" # for every key that is not here\n",
      as_comment(std::filesystem::path(log_name).filename()), summary_of(findings));
  std::string_view table;
  for (const auto& [name, estimate, singles] : findings.figures) {
    if (name.table != table) text += concat("\n[", name.table, "]\n");
    table = name.table;
    text += fmt::format("{:<30} # {}error {:.2g}, spread {:.2g}, {} {}\n",
                        fmt::format("{} = {}", name.key, with_digits(estimate.value, 4)),
                        name.unit.empty() ? "" : concat(name.unit, "; "), estimate.error,
                        estimate.spread, estimate.count, name.events);
  }
  return text;
}

}  // namespace omnipitch::fit
