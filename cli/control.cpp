#include <fmt/core.h>

#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/client.h"
#include "omnipitch/net/connection.h"
#include "omnipitch/server/session/run_clock.h"
#include "omnipitch/server/session/state_trust.h"

namespace omnipitch {
namespace {

constexpr const char* control_usage =
    "pause | resume | step [TICKS] | speed X | reset | place NAME X Y [HEADING [VX VY]] | "
    "remove NAME | goal NAME X Y | arm | disarm | stop | timeout TEAM | end-timeout TEAM | "
    "substitute TEAM | substitute NAME | end-substitution TEAM | keeper NAME | take-off NAME | "
    "save FILE | restore FILE";

constexpr double server_start_time = 2.0;  // s to wait, as after 'omnipitch serve ... &'

struct ControlFlags {
  std::vector<std::string> words;
  std::optional<std::string> address;
  std::optional<std::string> token;
};

BodyId find_body(const std::string& name, const World& world) {
  const auto id = world.find(name);
  if (!id) throw InputError(unknown_name("body", name, world.body_names()));
  return *id;
}

/// `name` is a team's or a robot's. Nothing for a verb that is no request to the referee.
std::optional<RefereeRequest> parse_request(const std::string& verb, const std::string& name,
                                            const World& world) {
  using Kind = RefereeRequest::Kind;
  const auto for_team = [&](Kind kind) {
    return RefereeRequest{.kind = kind, .team = parse_team(name)};
  };
  const auto for_robot = [&](Kind kind) {
    const BodyId robot = find_body(name, world);
    const Team team = world.bodies[robot].team;
    if (team == Team::None) throw InputError(quote(name) + " is in neither team");
    return RefereeRequest{.kind = kind, .team = team, .robot = robot};
  };

  if (verb == "timeout") return for_team(Kind::Timeout);
  if (verb == "end-timeout") return for_team(Kind::EndTimeout);
  if (verb == "end-substitution") return for_team(Kind::EndSubstitution);
  if (verb == "keeper") return for_robot(Kind::Keeper);
  if (verb == "take-off") return for_robot(Kind::TakeOff);
  if (verb != "substitute") return std::nullopt;
  const bool names_team = lower_case(name) == "blue" || lower_case(name) == "yellow";
  return names_team ? for_team(Kind::Substitution) : for_robot(Kind::Substitution);
}

void write_state_file(const std::string& path, std::string_view state) {
  OutputFile file(path);
  file.write(state);
  file.flush();
}

message::Action parse_action(const std::vector<std::string>& words, const World& world) {
  const auto is = [&](std::string_view verb, std::size_t arguments) {
    return lower_case(words[0]) == verb && words.size() == arguments + 1;
  };
  const auto number = [&](std::size_t i) {
    return i < words.size() ? parse_number(words[0], words[i], {}) : 0.0;
  };
  const auto body = [&] { return find_body(words[1], world); };

  if (words.size() == 2) {
    if (const auto request = parse_request(lower_case(words[0]), words[1], world)) return *request;
  }
  if (is("pause", 0)) return message::Pause{};
  if (is("resume", 0)) return message::Resume{};
  if (is("reset", 0)) return message::Reset{};
  if (is("save", 1)) return message::SaveState{};
  if (is("restore", 1)) return message::RestoreState{read_state_file(words[1])};
  if (is("arm", 0)) return message::SetArming{Arming::Armed};
  if (is("disarm", 0)) return message::SetArming{Arming::Disarmed};
  if (is("stop", 0)) return message::SetArming{Arming::EmergencyStop};
  if (is("step", 0)) return message::Step{};
  if (is("step", 1)) {
    return message::Step{
        static_cast<std::uint32_t>(parse_whole_number("step", words[1], 0, UINT32_MAX))};
  }
  if (is("speed", 1)) return message::SetSpeed{parse_number("speed", words[1], speed_factors)};
  if (is("goal", 3)) return NewGoal{.robot = body(), .goal = {number(2), number(3)}};
  if (is("remove", 1)) return Placement{.id = body(), .state = {.present = false}};
  if (is("place", 3) || is("place", 4) || is("place", 6)) {
    return Placement{.id = body(),
                     .state = {.position = {number(2), number(3)},
                               .velocity = {number(5), number(6)},
                               .heading = number(4)}};
  }
  throw InputError(fmt::format("expected one of: {}", control_usage));
}

void send_control(const ControlFlags& flags) {
  const ClientOptions defaults = options_from_environment();
  Connection server(flags.address ? parse_address(*flags.address) : defaults.server,
                    server_start_time);
  const World world =
      server.greet({.role = message::Role::Operator, .token = flags.token.value_or(defaults.token)})
          .world;
  server.send(message::Control{.request = 1, .action = parse_action(flags.words, world)});

  while (true) {
    const message::FromServer* answer = server.receive();
    if (const auto* error = std::get_if<message::Error>(answer)) throw InputError(error->message);
    if (const auto* done = std::get_if<message::Done>(answer)) {
      if (!done->state.empty()) write_state_file(flags.words.back(), done->state);
      return print(
          fmt::format("done at tick {} ({:.3f} s)\n", done->tick, world.time_at(done->tick)));
    }
  }
}

}  // namespace

void add_control(CommandLine& program) {
  const auto flags = std::make_shared<ControlFlags>();
  Subcommand command =
      program.add("control", "Pause, step, save or restore a server, or place things",
                  "omnipitch control place ball 1.5 -0.5");
  command.argument("ACTION", flags->words, control_usage);
  command.option("--connect HOST:PORT", flags->address,
                 "The server (OMNIPITCH_ADDRESS, or 127.0.0.1:7460)");
  command.option("--token SECRET", flags->token, "The operator's (OMNIPITCH_TOKEN)");
  command.on_run([flags] { send_control(*flags); });
}

}  // namespace omnipitch
