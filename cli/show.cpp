#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

void show_bundled(const std::string& reference) {
  const std::string wanted = lower_case(reference);
  std::vector<std::string> names;
  for (const ConfigKind& kind : {scenario_files, robot_files, map_files, rules_files, physics_files,
                                 bridge_files, realism_files}) {
    for (const BundledFile& file : bundled_files(kind.folder)) {
      names.emplace_back(file.name);
      if (wanted == file.name || wanted == std::string(kind.folder) + "/" + names.back()) {
        return print(file.text);
      }
    }
  }
  throw InputError(unknown_name("bundled file", reference, names));
}

}  // namespace

void add_show(CommandLine& program) {
  const auto name = std::make_shared<std::string>();
  Subcommand command = program.add("show", "Print a bundled file, to copy and change",
                                   "omnipitch show robots/ssl > my-robot.toml");
  command.argument(
      "NAME", *name,
      "A scenario, or a name after robots/, maps/, rules/, physics/, bridge/ or realism/");
  command.on_run([name] { show_bundled(*name); });
}

}  // namespace omnipitch
