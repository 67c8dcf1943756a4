#pragma once

#include <memory>
#include <string>

#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// From the text of a file "test.toml". The line `format = 1` is put in front, so `body` starts
/// on line 2.
[[nodiscard]] Scenario scenario_from(const std::string& body, const Overrides& overrides = {});
[[nodiscard]] Scenario bundled_scenario(const std::string& name, const Overrides& overrides = {});

/// A scenario on the simulated field.
class Trial {
 public:
  explicit Trial(Scenario scenario, std::uint64_t seed = 0);

  Simulation* operator->() { return &simulation_; }
  Simulation& operator*() { return simulation_; }

  /// Until the scenario ends, or for at most `seconds` more.
  Trial& run(double seconds = 600.0);
  /// For `seconds` more, ended or not.
  Trial& run_on(double seconds);

  [[nodiscard]] double time() const { return simulation_.snapshot().scene.time; }
  [[nodiscard]] BodyId id(const std::string& name) const;
  [[nodiscard]] const BodyState& body(const std::string& name) const;
  [[nodiscard]] const Progress& progress(const std::string& name) const;

 private:
  Scenario scenario_;
  Simulation simulation_;
};

}  // namespace omnipitch
