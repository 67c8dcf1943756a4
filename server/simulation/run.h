#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "omnipitch/core/model/hardware_control.h"
#include "omnipitch/net/log/log_writer.h"
#include "omnipitch/server/simulation/result.h"
#include "omnipitch/server/simulation/simulation.h"
#include "omnipitch/server/simulation/trace.h"

namespace omnipitch {

struct RunSetup {
  const Scenario& scenario;
  std::uint64_t seed = 0;
  FieldFactory make_field;
  HardwareControl* hardware = nullptr;  // the bridge behind `make_field`, if there is one
  std::string trace_path;               // empty for none
  std::string log_path;                 // likewise
  bool logs_drawings = false;
  std::uint32_t number = 1;  // after a reset or a restore, files are "name-2.ext", and so on

  /// Told when a file that was begun can be written no further. The run goes on without it.
  /// Where this is empty, the run throws.
  std::function<void(const std::string&)> on_lost_output;
};

/// In a match, or with more than a few seats, drawings would make most of a log.
[[nodiscard]] bool logs_drawings_by_default(const Scenario& scenario);

/// A simulation and the files that it writes. Like the simulation, it reads no clock.
class Run {
 public:
  /// Writes tick 0. Throws `InputError` rather than write over one of the scenario's own files.
  explicit Run(const RunSetup& setup);

  [[nodiscard]] Simulation& simulation() { return simulation_; }

  void step();
  /// The log is written in blocks of ticks. This ends the present block early.
  void flush_log();
  /// How many ticks the log's file holds so far; nothing without a log.
  [[nodiscard]] std::optional<std::uint64_t> ticks_on_disk() const;
  /// Whether a spectator wants the agents' drawings.
  void set_watched(bool watched) { simulation_.set_drawing(watched || logs_drawings_); }

  /// Completes the files, and goes on from a saved state in new ones with that number. A state that
  /// is refused throws `InputError`, and changes nothing.
  void restore(std::string_view state, std::uint32_t number);

  /// Completes the files, and returns `result`.
  const RunResult& finish();
  /// Empty before `finish`.
  [[nodiscard]] const RunResult& result() const { return result_; }

 private:
  void begin_files(bool is_restored);
  void complete_files(const RunResult& result);
  void write_trace() { trace_->write(simulation_.snapshot().scene); }
  void write_log();
  template <class Writer, class Work>
  void try_writing(std::unique_ptr<Writer>& writer, Work work);

  RunSetup setup_;
  Simulation simulation_;
  bool logs_drawings_;
  std::unique_ptr<TraceWriter> trace_;
  std::unique_ptr<LogWriter> log_;
  LoggedTick logged_;
  RunResult result_;
  bool has_finished_ = false;
};

}  // namespace omnipitch
