#include "omnipitch/server/simulation/run.h"

#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/core/version.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {
namespace {

std::string numbered(const std::filesystem::path& path, std::uint32_t number) {
  std::error_code error;
  if (number == 1 || !std::filesystem::is_regular_file(path, error)) return path;
  return path.parent_path() /
         fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string());
}

}  // namespace

Run::Run(const RunSetup& setup)
    : simulation_(setup.scenario, setup.seed, setup.make_field),
      hardware_(setup.hardware),
      logs_drawings_(setup.logs_drawings && !setup.log_path.empty()),
      on_lost_output_(setup.on_lost_output) {
  const Scenario& scenario = setup.scenario;
  for (const Source& source : scenario.sources) {
    refuse_overwriting(setup.trace_path, source.name);
    refuse_overwriting(setup.log_path, source.name);
  }
  refuse_overwriting(setup.log_path, setup.trace_path);

  set_watched(false);
  if (!setup.trace_path.empty()) {
    trace_ =
        std::make_unique<TraceWriter>(numbered(setup.trace_path, setup.number), scenario.world);
    write_trace();
  }
  if (!setup.log_path.empty()) {
    log_ = std::make_unique<LogWriter>(numbered(setup.log_path, setup.number),
                                       LogOpening{.program = version(),
                                                  .scenario = scenario.name,
                                                  .sources = scenario.sources,
                                                  .seed = setup.seed,
                                                  .world = scenario.world,
                                                  .seats = scenario.plain_seats(),
                                                  .refereed = scenario.has_referee(),
                                                  .bridged = hardware_ != nullptr});
    write_log();
  }
}

template <class Writer, class Work>
void Run::try_writing(std::unique_ptr<Writer>& writer, Work work) {
  try {
    if (writer) work();
  } catch (const std::runtime_error& failure) {
    if (!on_lost_output_) throw;
    writer.reset();
    on_lost_output_(failure.what());
  }
}

void Run::step() {
  if (hardware_ != nullptr) {
    for (const NewGoal& goal : hardware_->take_goals()) simulation_.intervene(goal);
  }
  simulation_.step();
  try_writing(trace_, [&] { write_trace(); });
  try_writing(log_, [&] { write_log(); });
}

void Run::flush_log() {
  try_writing(log_, [&] { log_->flush(); });
}

std::optional<std::uint64_t> Run::ticks_on_disk() const {
  return log_ ? std::optional(log_->ticks_on_disk()) : std::nullopt;
}

const RunResult& Run::finish() {
  result_ = result_of(simulation_);
  try_writing(trace_, [&] { trace_->finish(); });
  try_writing(log_, [&] { log_->finish(to_json(result_)); });
  return result_;
}

void Run::write_log() {
  simulation_.describe(logged_.frame, logs_drawings_);
  const auto interventions = simulation_.last_interventions();
  const auto commands = simulation_.last_commands();
  logged_.interventions.assign(interventions.begin(), interventions.end());
  logged_.commands.assign(commands.begin(), commands.end());
  logged_.hash = simulation_.hash();
  log_->write(logged_);
}

}  // namespace omnipitch
