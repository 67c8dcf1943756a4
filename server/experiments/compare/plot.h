#pragma once

#include "omnipitch/server/experiments/compare/trial.h"

namespace omnipitch {

/// One planner's run, to be drawn.
struct PlottedRun {
  std::string planner;
  TrialResult trial;
  Tracks tracks;
};

/// An SVG picture of all the runs' paths on one field.
[[nodiscard]] std::string plot_together(const std::string& title, const Scenario& scenario,
                                        std::span<const PlottedRun> runs);

/// The same with a field for each run, which shows the bodies as they were at its closest approach.
[[nodiscard]] std::string plot_apart(const std::string& title, const Scenario& scenario,
                                     std::span<const PlottedRun> runs);

}  // namespace omnipitch
