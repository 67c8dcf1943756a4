#include "omnipitch/agents/builtin.h"
#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/print_result.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/client.h"

namespace omnipitch {
namespace {

struct AgentFlags {
  std::optional<std::string> address;
  std::optional<std::string> team;
  std::optional<std::string> robot;
  std::optional<std::string> strategy;
  std::optional<std::string> planner;
  std::optional<std::string> token;
  std::optional<double> patience;
  std::vector<std::string> params;
  bool json = false;
};

ClientOptions client_options(const AgentFlags& flags) {
  ClientOptions options = options_from_environment();
  if (flags.address) options.server = parse_address(*flags.address);
  if (flags.team || flags.robot) {
    options.team = flags.team ? parse_team(*flags.team) : Team::None;
    options.body = flags.robot.value_or("");
  }
  options.token = flags.token.value_or(options.token);
  options.patience = flags.patience.value_or(options.patience);
  return options;
}

const AgentType& chosen_type(const AgentFlags& flags, bool is_team) {
  const Catalog& catalog = builtin_agents();
  const std::vector<AgentType>& types = is_team ? catalog.strategies : catalog.planners;
  const std::string name =
      is_team ? flags.strategy.value_or("standard") : flags.planner.value_or("auto");
  const AgentType* type = find_type(types, name);
  if (type == nullptr) {
    throw InputError(unknown_name(is_team ? "strategy" : "planner", name, names_of(types)));
  }
  return *type;
}

Params parse_params(const std::vector<std::string>& pairs, const AgentType& type) {
  Params params;
  for (const std::string& pair : pairs) {
    const auto [key, text] = parse_pair("--param", pair);
    const ParamSpec* spec = type.find_param(lower_case(key));
    if (spec == nullptr)
      throw InputError(unknown_name(type.name + " parameter", key, names_of(type.params)));
    const std::string what = "--param " + key;
    const ParamValue value =
        spec->choices.empty() ? ParamValue(parse_number(what, text, spec->range)) : text;
    if (!spec->accepts(value)) throw InputError(what + ": expected " + spec->expectation());
    params[spec->name] = value;
  }
  return params;
}

void play_builtin(const AgentFlags& flags) {
  const ClientOptions options = client_options(flags);
  const bool is_team = flags.strategy || (!flags.planner && options.team != Team::None);
  const AgentType& type = chosen_type(flags, is_team);
  const Params own_params = parse_params(flags.params, type);

  const auto make = [&](Briefing briefing) {
    const bool drives_robots = briefing.world.bodies[briefing.own.at(0).id].kind == BodyKind::Robot;
    if (!drives_robots)
      throw InputError("it is an obstacle, and built-in agents drive only robots");
    if (is_team != (briefing.team != Team::None)) {
      throw InputError(is_team ? "it is one robot, so it needs a --planner"
                               : "it is a team, so it needs a --strategy");
    }
    for (const auto& [key, value] : own_params) briefing.params[key] = value;
    return make_agent(type, briefing);
  };
  print_received_result(play(make, options), flags.json);
}

}  // namespace

void add_agent(CommandLine& program) {
  const auto flags = std::make_shared<AgentFlags>();
  Subcommand command = program.add("agent", "Play a built-in team or planner on a server",
                                   "omnipitch agent --team blue --strategy chaser");
  command.option("--connect HOST:PORT", flags->address,
                 "The server (OMNIPITCH_ADDRESS, or 127.0.0.1:7460)");
  command.option("--team COLOUR", flags->team, "blue or yellow (OMNIPITCH_TEAM)");
  command.option("--strategy NAME", flags->strategy, "How the team plays (standard)");
  command.option("--robot NAME", flags->robot,
                 "One robot (OMNIPITCH_ROBOT, or the first free one)");
  command.option("--planner NAME", flags->planner, "How the robot moves (auto)");
  command.option("--param KEY=VALUE", flags->params, "Overrides one of the scenario's params");
  command.option("--token SECRET", flags->token, "Where the server asks for one (OMNIPITCH_TOKEN)");
  command.option("--wait S", flags->patience, {.low = 0, .high = unlimited},
                 "Seconds to wait for the server to start (10)");
  command.flag("--json", flags->json, "Print the result as JSON");
  for (const char* of_team : {"--team", "--strategy"}) {
    command.exclude(of_team, "--robot");
    command.exclude(of_team, "--planner");
  }
  command.on_run([flags] { play_builtin(*flags); });
}

}  // namespace omnipitch
