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
  std::uint32_t number = 1;  // after a reset, the second run writes "name-2.ext", and so on

  /// Told when a file that was begun can be written no further. The run goes on without it.
  /// Where this is empty, the run throws.
  std::function<void(const std::string&)> on_lost_output;
};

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

  /// Completes the files, and returns `result`.
  const RunResult& finish();
  /// Empty before `finish`.
  [[nodiscard]] const RunResult& result() const { return result_; }

 private:
  void write_trace() { trace_->write(simulation_.snapshot().scene); }
  void write_log();
  template <class Writer, class Work>
  void try_writing(std::unique_ptr<Writer>& writer, Work work);

  Simulation simulation_;
  HardwareControl* hardware_;
  bool logs_drawings_;
  std::function<void(const std::string&)> on_lost_output_;
  std::unique_ptr<TraceWriter> trace_;
  std::unique_ptr<LogWriter> log_;
  LoggedTick logged_;
  RunResult result_;
};

}  // namespace omnipitch
