
#include <fmt/core.h>

#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/run_options.h"
#include "omnipitch/cli/subprocesses.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/session/log_flusher.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {
namespace {

constexpr double default_duration = 60.0;  // s, where no referee would end the run

struct RunFlags {
  RunOptions common;
  bool network = false;
  bool view = false;
  bool stays = false;
  std::optional<double> speed;
};

void run_in_process(RunOptions& options, const Scenario& scenario) {
  Run run(options.setup_for(scenario));
  LogFlusher log_flusher;
  while (!run.simulation().finished() && !was_interrupted()) {
    run.step();
    log_flusher.poll(run);
  }
  options.conclude(run.finish());
}

void run_with_subprocesses(RunFlags& flags, Scenario& scenario) {
  std::vector<Seat> remote_seats;
  for (SeatSetup& setup : scenario.seats) {
    if (!flags.network || !setup.make) continue;
    remote_seats.push_back(setup.seat);
    setup.seat.agent = remote_agent;
    setup.make = nullptr;
  }

  // There is no deadline, so a busy machine cannot change the result.
  const double speed = flags.speed.value_or(flags.view ? 1.0 : unlimited);
  Session session(flags.common.setup_for(scenario),
                  {.address = {.port = 0},
                   .timing = {.lockstep = flags.network, .deadline = unlimited, .speed = speed},
                   .awaits_spectator = flags.view,
                   .stays = flags.stays});
  Subprocesses subprocesses;
  for (const Seat& seat : remote_seats) subprocesses.add_agent(seat, session.address());
  if (flags.view) subprocesses.add_viewer(session.address());

  session.serve(
      [&] { return was_interrupted() || subprocesses.wants_stop() || session.dropouts() > 0; });
  if (session.dropouts() > 0) subprocesses.report_dropout();
  flags.common.conclude(session.result());
  subprocesses.show_last_picture();
}

void keep_to_real_time(RunFlags& flags) {
  if (flags.network || flags.speed) {
    throw InputError("a real floor keeps to real time, so it takes neither --network nor --speed");
  }
  if (flags.common.awaits_arming() && !flags.view) {
    throw InputError(
        "real robots start disarmed, and nobody could arm them here. Add --view, use 'omnipitch "
        "serve', or add --arm to let them move at once");
  }
  if (flags.common.awaits_arming() && !has_companion("view")) {
    throw InputError(
        "real robots start disarmed, and a browser cannot arm them. Install the viewer, or use "
        "'omnipitch serve'");
  }
  flags.speed = 1.0;
}

void run_scenario(RunFlags& flags) {
  Scenario scenario = flags.common.load();
  for (const SeatSetup& setup : scenario.seats) {
    if (!setup.seat.is_remote()) continue;
    throw InputError(
        fmt::format("{} {} is remote, and 'run' takes no clients. Use 'omnipitch serve', "
                    "or name a built-in agent with --planner, --blue or --yellow",
                    setup.origin, quote(setup.seat.name)));
  }
  if (flags.common.has_real_floor()) keep_to_real_time(flags);
  if (flags.stays && !flags.view) throw InputError("--stay needs --view");
  if (!scenario.duration && !scenario.has_referee() && !flags.view) {
    scenario.duration = default_duration;
  }

  catch_interrupts();
  if (flags.network || flags.view || flags.speed) {
    run_with_subprocesses(flags, scenario);
  } else {
    run_in_process(flags.common, scenario);
  }
  if (was_interrupted() && !flags.view) throw std::runtime_error("interrupted");
}

}  // namespace

void add_run(CommandLine& program, const BridgeOpener& open_bridge) {
  const auto flags = std::make_shared<RunFlags>();
  Subcommand command = program.add("run", "Run a scenario with built-in agents, at full speed",
                                   "omnipitch run dpl-moving --planner auto --trace path.csv");
  flags->common.add_to(command, open_bridge);
  command.flag("--network", flags->network, "Give each agent its own process, over lockstep TCP");
  command.flag("--view", flags->view, "Watch it in real time, in a window or else a browser");
  command.flag("--stay", flags->stays, "Keep that window open after the run, to reset it");
  command.option("--speed X", flags->speed, speed_factors, "Simulated seconds for each real one");
  command.on_run([flags] { run_scenario(*flags); });
}

}  // namespace omnipitch
