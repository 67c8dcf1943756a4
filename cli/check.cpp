#include "omnipitch/agents/builtin.h"
#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/file_check.h"

namespace omnipitch {
namespace {

struct CheckFlags {
  std::string file;
  bool json = false;
};

void check(const CheckFlags& flags, const BridgeChecker& check_bridge) {
  FileReport report = check_file(flags.file, builtin_agents(), make_simulated_field);
  if (report.kind == bridge_kind) report.warnings = check_bridge(flags.file);
  if (report.kind == tournament_kind) {
    std::vector<std::string> words{flags.file, "--check"};
    if (flags.json) words.emplace_back("--json");
    exec_python_command("omnipitch-tournament", std::move(words));
  }
  tell_warnings(report.warnings);
  print(flags.json ? as_json(report) : as_text(report));
}

}  // namespace

void add_check(CommandLine& program, const BridgeChecker& check_bridge) {
  const auto flags = std::make_shared<CheckFlags>();
  Subcommand command = program.add("check", "Look for mistakes in a file, without running it",
                                   "omnipitch check arena.toml");
  command.argument(
      "FILE", flags->file,
      "A scenario, robot, rules, physics, realism, bridge, tournament, map or tracks file");
  command.flag("--json", flags->json, "Print the kind of file and the warnings as JSON");
  command.on_run([flags, check_bridge] { check(*flags, check_bridge); });
}

}  // namespace omnipitch
