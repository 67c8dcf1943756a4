#include <cstdlib>
#include <sstream>

#include <fmt/core.h>
#include <sys/resource.h>

#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/league_flags.h"
#include "omnipitch/cli/run_options.h"
#include "omnipitch/cli/web_flags.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/session/session.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {
namespace {

struct ServeFlags {
  RunOptions common;
  LeagueFlags league;
  WebFlags web;
  std::string host = Address{}.host;
  std::uint64_t port = default_port;
  bool lockstep = false;
  std::optional<double> speed;
  std::optional<double> deadline;
  bool commentary = false;
  bool paused = false;
  bool awaits_teams = false;
  bool stays = false;
  std::vector<std::string> tokens;
  std::vector<std::string> trusted_state_files;
  bool strict = false;
  std::optional<double> wait;
  std::optional<double> budget;
  std::optional<double> increment;
  std::string seat_report;
};

std::optional<StrictLimits> read_strict_limits(const ServeFlags& flags) {
  if (!flags.lockstep && (flags.strict || !flags.seat_report.empty())) {
    throw InputError("--strict and --seat-report need --lockstep");
  }
  if (!flags.strict && (flags.wait || flags.budget || flags.increment)) {
    throw InputError("--wait, --budget and --increment need --strict");
  }
  if (!flags.strict) return std::nullopt;
  return StrictLimits{.wait = flags.wait.value_or(unlimited),
                      .budget = flags.budget.value_or(unlimited),
                      .increment = flags.increment.value_or(0.0)};
}

std::optional<OutputFile> open_seat_report(const std::string& path, const Scenario& scenario) {
  if (path.empty()) return std::nullopt;
  for (const Source& source : scenario.sources) refuse_overwriting(path, source.name);
  return OutputFile(path);
}

/// Those in OMNIPITCH_TOKENS, which other users of the machine cannot see, then the flags'.
Tokens::ByName read_tokens(std::vector<std::string> pairs) {
  const char* from_environment = std::getenv("OMNIPITCH_TOKENS");
  std::istringstream list(from_environment != nullptr ? from_environment : "");
  for (std::string pair; std::getline(list, pair, ',');) pairs.insert(pairs.begin(), pair);

  Tokens::ByName tokens;
  for (const std::string& pair : pairs) {
    const auto [name, secret] = parse_pair("--token", pair);
    tokens[name] = secret;
  }
  return tokens;
}

std::vector<std::string> read_trusted_states(const std::vector<std::string>& files) {
  std::vector<std::string> states;
  for (const std::string& file : files) {
    states.push_back(read_state_file(file));
    try {
      std::ignore = open_state(states.back());
    } catch (const InputError& refusal) {
      throw InputError(fmt::format("--trust-state {}: {}", printable(file), refusal.what()));
    }
  }
  return states;
}

/// The usual soft limit of 1,024 open files is below the server's limit on clients.
void allow_many_sockets() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

void check_teams_can_come(const Scenario& scenario, const ServeFlags& flags) {
  if (flags.league.synchronous) {
    throw InputError("--wait-for-teams does not go with --ssl-sync, which waits for each step");
  }
  if (std::ranges::none_of(scenario.seats, &Seat::is_remote, &SeatSetup::seat)) {
    throw InputError("--wait-for-teams needs a remote seat to wait for, such as --yellow remote");
  }
}

void announce(const Session& session, const Scenario& scenario, const ServeFlags& flags) {
  for (const auto& [name, secret] : session.tokens().generated()) {
    tell(fmt::format("token for {}: {}", printable(name), secret));
  }
  tell("listening on " + session.address().text());
  if (flags.common.awaits_arming())
    tell("the robots are disarmed; the run starts with 'omnipitch control arm'");

  std::vector<std::string> open;
  for (const SeatSetup& setup : scenario.seats) {
    if (setup.seat.is_remote()) open.push_back(setup.seat.name);
  }
  if (open.empty()) return;
  tell(fmt::format("{} a client for {}{}",
                   flags.lockstep || flags.awaits_teams ? "waiting for" : "there is room for",
                   open.size() > 1 ? "each of " : "", list_of(open, "and")));
}

void serve_scenario(ServeFlags& flags) {
  Timing timing{.lockstep = flags.lockstep,
                .deadline = flags.deadline.value_or(Timing{}.deadline),
                .speed = flags.speed.value_or(flags.lockstep ? unlimited : 1.0),
                .paused = flags.paused};
  flags.league.adjust(flags.common.overrides(), timing);
  flags.web.check(/*has_page=*/false);
  Scenario scenario = flags.common.load(flags.league.warnings());
  if (flags.common.has_real_floor() && (flags.lockstep || flags.speed)) {
    throw InputError("a real floor keeps to real time, so it takes neither --lockstep nor --speed");
  }
  if (flags.common.has_real_floor() && flags.league.enabled) {
    throw InputError(
        "--ssl makes a simulator for the league's software, so it takes no real floor");
  }
  if (flags.awaits_teams) check_teams_can_come(scenario, flags);
  const std::optional<StrictLimits> limits = read_strict_limits(flags);
  std::optional<OutputFile> report = open_seat_report(flags.seat_report, scenario);
  const Tokens::ByName tokens = read_tokens(flags.tokens);
  allow_many_sockets();
  catch_interrupts();
  Session session(flags.common.setup_for(scenario),
                  {.address = {.host = flags.host, .port = static_cast<std::uint16_t>(flags.port)},
                   .tokens = tokens,
                   .timing = timing,
                   .strict = limits,
                   .awaits_teams = flags.awaits_teams,
                   .stays = flags.stays,
                   .trusted_states = read_trusted_states(flags.trusted_state_files),
                   .notes = tell,
                   .on_event = [&](const Event& event) {
                     if (flags.commentary) tell(describe(event, scenario.world));
                   }});
  const std::unique_ptr<Gateway> gateway =
      flags.league.open(session, scenario, /*is_guarded=*/!tokens.empty());
  const auto website = flags.web.open_live(session.address(), flags.host);
  announce(session, scenario, flags);
  session.serve(was_interrupted);
  if (report) {
    report->write(session.seat_report() + "\n");
    report->flush();
  }
  flags.common.conclude(session.result());
}

}  // namespace

void add_serve(CommandLine& program, const BridgeOpener& open_bridge) {
  const auto flags = std::make_shared<ServeFlags>();
  Subcommand command = program.add("serve", "Run a scenario for agents and viewers over TCP",
                                   "omnipitch serve ssl-b --blue remote --lockstep");
  flags->common.add_to(command, open_bridge);
  command.option("--port N", flags->port, 0, UINT16_MAX, "0 takes any free one (7460)");
  command.option("--listen ADDRESS", flags->host,
                 "Away from loopback, clients need tokens (127.0.0.1)");
  command.flag("--lockstep", flags->lockstep,
               "Start when all seats are taken; tick when all have answered");
  command.option("--deadline S", flags->deadline, positive(unlimited),
                 "Real seconds for each answer in lockstep; inf for a debugger (1)");
  command.option("--speed X", flags->speed, speed_factors,
                 "Simulated seconds for each real one (1)");
  command.exclude("--speed", "--lockstep");
  command.flag("--commentary", flags->commentary, "Tell of the referee's calls as they come");
  command.flag("--paused", flags->paused, "Start paused, for an operator");
  command.flag("--wait-for-teams", flags->awaits_teams, "Halt until each remote seat has a client");
  command.flag("--stay", flags->stays, "Stay up after the run, so that an operator can reset it");
  command.option("--token SEAT=SECRET", flags->tokens,
                 "For a seat or 'operator'; the rest then get random ones");
  command.option("--trust-state FILE", flags->trusted_state_files,
                 "Let the operator restore this state from another user or machine");
  command.flag("--strict", flags->strict,
               "In lockstep, end the run once a client is absent, late or over its budget");
  command.exclude("--strict", "--stay");
  command.option("--wait S", flags->wait, positive(unlimited),
                 "Real seconds for the clients to take their seats (inf)");
  command.option("--budget S", flags->budget, positive(unlimited),
                 "Real seconds for all of a client's answers together (inf)");
  command.option("--increment S", flags->increment, Range{.low = 0},
                 "Real seconds added to that budget with each turn (0)");
  command.option("--seat-report JSON", flags->seat_report,
                 "Write how each remote seat behaved: faults, missed turns, time used");
  flags->web.add_to(command);
  flags->league.add_to(command);
  command.on_run([flags] { serve_scenario(*flags); });
}

}  // namespace omnipitch
