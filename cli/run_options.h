#pragma once

#include "omnipitch/cli/commands.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/run.h"

namespace omnipitch {

/// What `run` and `serve` share: the scenario, and where the results go.
class RunOptions {
 public:
  void add_to(Subcommand& command, BridgeOpener open_bridge);

  [[nodiscard]] Overrides& overrides() { return overrides_; }
  /// Fitted to the bridge, if there is one.
  [[nodiscard]] Scenario load(const std::vector<std::string>& other_warnings = {});
  // After `load`.
  [[nodiscard]] bool has_real_floor() const { return hardware_ && hardware_->is_real(); }
  [[nodiscard]] bool awaits_arming() const { return has_real_floor() && !arm_; }

  /// Keeps references to `scenario` and to this object.
  [[nodiscard]] RunSetup setup_for(const Scenario& scenario);

  /// Prints the result. Then throws if a file could not be written in full.
  void conclude(const RunResult& result) const;

 private:
  std::string scenario_;
  Overrides overrides_;
  std::uint64_t seed_ = 0;
  bool json_ = false;
  std::string trace_;
  std::string log_;
  std::optional<bool> drawings_;
  std::optional<std::string> bridge_;
  bool arm_ = false;
  BridgeOpener open_bridge_;
  std::unique_ptr<HardwareControl> hardware_;
  bool lost_output_ = false;
};

}  // namespace omnipitch
