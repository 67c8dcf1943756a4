#pragma once

#include "omnipitch/server/experiments/compare/trial.h"

namespace omnipitch {

/// Shares from 0 to 1.
struct Interval {
  double low = 0.0;
  double high = 1.0;
};

/// Wilson's 95% confidence interval for a share that was measured in `samples` independent tries.
[[nodiscard]] Interval wilson_interval(double share, std::size_t samples);

/// The trials of one planner in one scenario, summed up over seeds and robots.
struct TrialSummary {
  std::size_t runs = 0;           // that were not refused
  std::size_t distinct_runs = 0;  // fewer where seeds make no difference
  std::string refusal;            // the first, if any

  double success = 0.0;  // the share of robots that arrived without a collision
  /// Counts each distinct run as one try, since the robots in it affect each other.
  Interval confidence;
  double collisions = 0.0;     // the mean for a robot
  double clearance = 0.0;      // m, the median of each robot's least
  double decision_cost = 0.0;  // s, the median

  // Robots that did not arrive, by the reason.
  std::size_t no_route = 0;
  std::size_t stuck = 0;
  std::size_t out_of_time = 0;

  // Medians over the robots that succeeded.
  std::optional<double> time;         // s
  std::optional<double> path_length;  // m
  std::optional<double> time_ratio;   // to the best trip's, of those that have one
  std::optional<double> path_ratio;
};

[[nodiscard]] TrialSummary summary_of(std::span<const TrialResult> trials);

}  // namespace omnipitch
