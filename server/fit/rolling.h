#pragma once

#include "omnipitch/server/fit/ground_run.h"
#include "omnipitch/server/fit/statistics.h"

namespace omnipitch::fit {

/// How fast a rolling ball slowed, over about a second.
struct Roll {
  double speed = 0.0;  // m/s in the middle
  double decel = 0.0;  // m/s^2
  double error = 0.0;  // m/s^2
};

[[nodiscard]] std::vector<Roll> find_rolls(std::span<const GroundRun> runs);

/// The deceleration is `decel` + `drag` v^2.
struct RollingLaw {
  Estimate decel;  // m/s^2
  Estimate drag;   // 1/m; 0 unless the rolls clearly show one

  [[nodiscard]] double at(double speed) const { return decel.value + drag.value * square(speed); }
};

[[nodiscard]] RollingLaw fit_rolling_law(std::span<const Roll> rolls);

}  // namespace omnipitch::fit
