#include "omnipitch/server/simulation/replay.h"

#include <fmt/core.h>

#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/print_result.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/trace.h"

namespace omnipitch {
namespace {

struct ReplayFlags {
  std::string log;
  bool verify = false;
  bool json = false;
  std::string trace;
};

void replay_log(const ReplayFlags& flags) {
  LogReader log(flags.log);
  if (const auto warning = log.warning()) tell(*warning);

  refuse_overwriting(flags.trace, flags.log);
  std::optional<TraceWriter> trace;
  if (!flags.trace.empty()) trace.emplace(flags.trace, log.opening().world);
  // Even without a trace, so that damage anywhere is found.
  for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) {
    const Scene& scene = log.read(tick).frame.snapshot.scene;
    if (trace) trace->write(scene);
  }
  if (trace) trace->finish();

  if (flags.verify) {
    if (log.opening().bridged) {
      throw InputError(
          flags.log +
          " was recorded over a bridge: a camera saw its states, so no simulation can verify them");
    }
    if (log.opening().restored) {
      throw InputError(
          flags.log + " begins at a restored state, so no simulation from the start can verify it");
    }
    if (const auto difference = find_first_difference(log, make_simulated_field)) {
      throw std::runtime_error(*difference + ". " + explain_difference(log.opening()));
    }
    tell(fmt::format("verified: all {} ticks come out the same", log.tick_count() - 1));
  }
  if (log.result() && !log.result()->empty()) {
    print_received_result(*log.result(), flags.json);
  } else {
    print_result(reconstruct_result(log), flags.json);
  }
}

}  // namespace

void add_replay(CommandLine& program) {
  const auto flags = std::make_shared<ReplayFlags>();
  Subcommand command = program.add("replay", "Read a log's result or trace, or check it",
                                   "omnipitch replay match.log --verify");
  command.argument("LOG", flags->log, "A file from --record");
  command.flag("--verify", flags->verify,
               "Simulate it again, and name the first tick that differs");
  command.flag("--json", flags->json, "Print the result as JSON");
  command.option("--trace CSV", flags->trace, "Write every body's state at every tick");
  command.on_run([flags] { replay_log(*flags); });
}

}  // namespace omnipitch
