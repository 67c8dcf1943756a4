#pragma once

#include <functional>
#include <set>

#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// What became of a scenario's first robot, which is body 0.
struct RunRecord {
  std::vector<Scene> scenes;  // by tick
  Progress progress;
  std::set<std::string> drawn;  // the names of its layers, and any text on them

  [[nodiscard]] bool succeeded() const { return progress.arrived_at && progress.collisions == 0; }

  /// At the tick nearest to `time`.
  [[nodiscard]] const Scene& at(double time) const;

  /// The greatest value of `measure` from the time `from` on.
  [[nodiscard]] double max_of(const std::function<double(const Scene&)>& measure,
                              double from = 0.0) const;
};

/// A bundled scenario, with `params` on top of its first robot's own.
[[nodiscard]] Scenario example(const std::string& name, const Params& params = {});

/// A scenario of at most 30 s whose first robot has the keys in `text`. Other tables may follow.
[[nodiscard]] Scenario robot_scenario(const std::string& text);

/// 3 mm of noise, 50 ms of delay and one frame in twenty lost.
[[nodiscard]] Scenario under_camera(Scenario scenario);

/// Runs it to its end, and calls `before_tick` for an operator's changes.
[[nodiscard]] RunRecord record_run(const Scenario& scenario,
                                   const std::function<void(Simulation&)>& before_tick = {});

}  // namespace omnipitch
