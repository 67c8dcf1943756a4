#include <fmt/core.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/sources.h"

namespace omnipitch {
namespace {

std::string list_files(std::string_view heading, const ConfigKind& kind) {
  std::string text = fmt::format("{}\n", heading);
  for (const BundledFile& file : bundled_files(kind.folder)) {
    text += fmt::format("  {:24} {}\n", file.name, file.summary());
  }
  return text + "\n";
}

std::string list_agents(std::string_view heading, const std::vector<AgentType>& types) {
  std::string text = fmt::format("{}\n", heading);
  for (const AgentType& type : types) {
    text += fmt::format("  {:24} {}\n", type.name, type.summary);
    for (const ParamSpec& param : type.params) {
      text += fmt::format("      {:22} {}\n", param.name, param.help);
    }
  }
  return text;
}

}  // namespace

void add_list(CommandLine& program) {
  program
      .add("list", "List the bundled scenarios, models, maps, rules, planners and teams",
           "omnipitch list")
      .on_run([] {
        print(list_files("Scenarios", scenario_files) + list_files("Robot models", robot_files) +
              list_files("Maps", map_files) + list_files("Rule sets", rules_files) +
              list_files("Physics", physics_files) + list_files("Bridge files", bridge_files) +
              list_files("Realism, for --ssl", realism_files) +
              list_agents("Planners, and their params", builtin_agents().planners) + "\n" +
              list_agents("Teams, and their params", builtin_agents().strategies));
      });
}

}  // namespace omnipitch
