#pragma once

#include <string>

#include "omnipitch/agents/builtin.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {

/// A folder with a user's maps and recordings, and a scenario beside them.
class Site : public TempFolder {
 public:
  /// The line `format = 1` is put in front, so `body` starts on line 2.
  [[nodiscard]] Scenario load(const std::string& body, const Overrides& overrides = {}) {
    return load_scenario(write("site.toml", "format = 1\n" + body), builtin_agents(), overrides);
  }

  /// Writes a MovingAI map with these rows, and returns its [map] with cells of 1 m.
  std::string grid(const std::vector<std::string>& rows) {
    std::string text =
        concat("type octile\nheight ", rows.size(), "\nwidth ", rows.front().size(), "\nmap\n");
    for (const std::string& row : rows) text += row + "\n";
    write("grid.map", text);
    return "map = { file = 'grid.map', resolution = 1 }\n";
  }
};

}  // namespace omnipitch
