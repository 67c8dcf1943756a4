#include "omnipitch/server/simulation/run.h"

#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/core/version.h"
#include "omnipitch/server/simulation/build_id.h"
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

bool logs_drawings_by_default(const Scenario& scenario) {
  constexpr std::size_t most_seats_drawn = 4;
  return !scenario.match && scenario.seats.size() <= most_seats_drawn;
}

Run::Run(const RunSetup& setup)
    : setup_(setup),
      simulation_(setup.scenario, setup.seed, setup.make_field),
      logs_drawings_(setup.logs_drawings && !setup.log_path.empty()) {
  for (const Source& source : setup.scenario.sources) {
    refuse_overwriting(setup.trace_path, source.name);
    refuse_overwriting(setup.log_path, source.name);
  }
  refuse_overwriting(setup.log_path, setup.trace_path);

  set_watched(false);
  begin_files(/*is_restored=*/false);
}

void Run::begin_files(bool is_restored) {
  const Scenario& scenario = setup_.scenario;
  if (!setup_.trace_path.empty()) {
    trace_ =
        std::make_unique<TraceWriter>(numbered(setup_.trace_path, setup_.number), scenario.world);
    write_trace();
  }
  if (!setup_.log_path.empty()) {
    log_ = std::make_unique<LogWriter>(numbered(setup_.log_path, setup_.number),
                                       LogOpening{.program = version(),
                                                  .scenario = scenario.name,
                                                  .sources = scenario.sources,
                                                  .seed = simulation_.seed(),
                                                  .world = scenario.world,
                                                  .seats = scenario.plain_seats(),
                                                  .refereed = scenario.has_referee(),
                                                  .bridged = setup_.hardware != nullptr,
                                                  .restored = is_restored,
                                                  .first_tick = simulation_.snapshot().tick,
                                                  .build = std::string(build_id())});
    write_log();
  }
}

template <class Writer, class Work>
void Run::try_writing(std::unique_ptr<Writer>& writer, Work work) {
  try {
    if (writer) work();
  } catch (const std::runtime_error& failure) {
    if (!setup_.on_lost_output) throw;
    writer.reset();
    setup_.on_lost_output(failure.what());
  }
}

void Run::step() {
  if (setup_.hardware != nullptr) {
    for (const NewGoal& goal : setup_.hardware->take_goals()) simulation_.intervene(goal);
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

void Run::restore(std::string_view state, std::uint32_t number) {
  const RunResult so_far = result_of(simulation_);
  simulation_.restore_state(state);
  for (std::size_t seat = 0; seat < setup_.scenario.seats.size(); ++seat) {
    simulation_.replace_agent(seat);  // a client that had taken it over may not be here
  }

  if (!std::exchange(has_finished_, false)) complete_files(so_far);
  trace_.reset();
  log_.reset();
  result_ = {};
  setup_.number = number;
  try {
    begin_files(/*is_restored=*/true);
  } catch (const std::runtime_error& failure) {
    if (!setup_.on_lost_output) throw;
    setup_.on_lost_output(failure.what());
  }
}

const RunResult& Run::finish() {
  result_ = result_of(simulation_);
  has_finished_ = true;
  complete_files(result_);
  return result_;
}

void Run::complete_files(const RunResult& result) {
  try_writing(trace_, [&] { trace_->finish(); });
  try_writing(log_, [&] { log_->finish(to_json(result)); });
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
