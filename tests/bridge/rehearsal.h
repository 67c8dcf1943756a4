#pragma once

#include "omnipitch/bridge/bridge.h"
#include "omnipitch/bridge/rehearsal/emulated_hardware.h"
#include "omnipitch/server/simulation/run.h"

namespace omnipitch::bridge {

/// From the text of a file "lab.toml". The line `format = 1` is put in front.
[[nodiscard]] BridgeConfig bridge_from(const std::string& body);
[[nodiscard]] BridgeConfig bundled_bridge(const std::string& name);

/// From the keys of a robot's `link`. It needs no transport.
[[nodiscard]] LinkConfig link_from(const std::string& keys);

/// A scenario on emulated hardware, with a view of the truth that the bridge does not have.
class Rehearsal {
 public:
  Rehearsal(Scenario scenario, const BridgeConfig& config, std::uint64_t seed = 0);

  void step();
  /// Until the scenario ends, or at the latest until that time.
  void run_until(double end = 600.0);

  [[nodiscard]] Simulation& simulation() { return run_.simulation(); }
  [[nodiscard]] Bridge& bridge() { return bridge_; }
  [[nodiscard]] const EmulatedHardware& hardware() const { return *hardware_; }
  [[nodiscard]] double time() const { return hardware_->now(); }
  [[nodiscard]] const BodyState& truth(const std::string& name) const;
  [[nodiscard]] const BodyState& tracked(const std::string& name);

  int true_collisions = 0;  // ticks in which two bodies other than the ball touched
  std::string notes;

 private:
  Scenario scenario_;
  std::shared_ptr<EmulatedHardware> hardware_;
  Bridge bridge_;
  Run run_;
};

}  // namespace omnipitch::bridge
