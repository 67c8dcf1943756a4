#include "omnipitch/server/fit/rolling.h"

#include <algorithm>

#include "omnipitch/server/fit/least_squares.h"

namespace omnipitch::fit {
namespace {

/// In m/s^2. A run that slows at one rate throughout is a roll below this, and a slide above it.
double steepest_roll(std::span<const GroundRun> runs) {
  std::vector<double> midpoints;
  for (const GroundRun& run : runs) {
    if (run.has_switch) midpoints.push_back((run.early_decel + run.late_decel) / 2);
  }
  return midpoints.size() < 3 ? 1.5 : median(midpoints);
}

/// Least squares, reweighted so that outliers count for little. Without `has_drag`, that stays 0.
RollingLaw regress(std::span<const Roll> rolls, bool has_drag) {
  constexpr int rounds = 30;
  constexpr double outlier = 4.0;         // standard deviations
  constexpr double least_scatter = 1e-3;  // m/s^2
  std::vector<double> misses;
  for (const Roll& roll : rolls) misses.push_back(roll.decel);
  RollingLaw law{.decel = {.value = median(misses)}};

  for (int round = 0; round < rounds; ++round) {
    misses.clear();
    for (const Roll& roll : rolls) misses.push_back(roll.decel - law.at(roll.speed));
    const double scatter = std::max(robust_deviation(misses), least_scatter);

    LinearFit<2> fit;
    if (!has_drag) fit.add({0.0, 1.0}, 0.0);
    std::size_t count = 0;
    for (std::size_t i = 0; i < rolls.size(); ++i) {
      const double variance = square(scatter) + square(rolls[i].error);
      const double excess = square(misses[i] / outlier) / variance;
      // Cauchy's weights find the line from afar. Tukey's then drop the outliers altogether.
      const double weight =
          round < rounds / 2 ? 1 / (1 + 4 * excess) : square(std::max(0.0, 1 - excess));
      fit.add({1.0, has_drag ? square(rolls[i].speed) : 0.0}, rolls[i].decel, weight / variance);
      count += excess < 1 ? 1 : 0;
    }
    const auto terms = fit.solve();
    if (!terms) return {};
    law.decel = {.value = (*terms)[0], .spread = scatter, .error = fit.error(0), .count = count};
    law.drag = {.value = (*terms)[1], .error = fit.error(1), .count = count};
  }
  return law;
}

}  // namespace

std::vector<Roll> find_rolls(std::span<const GroundRun> runs) {
  constexpr double shortest_roll = 0.3;        // s
  constexpr double largest_roll_error = 0.08;  // m/s^2
  const double steepest = steepest_roll(runs);
  std::vector<Roll> rolls;
  for (const GroundRun& run : runs) {
    const Path path = part_of(run.sightings, run.roll_start(), unlimited);
    if (run.is_roll_repeated || duration_of(path) < shortest_roll) continue;
    const auto motion = fit_parabola(path, (path.front().time + path.back().time) / 2);
    if (!motion) continue;
    const Roll roll{.speed = dot(motion->velocity, run.direction),
                    .decel = -dot(motion->acceleration, run.direction),
                    .error = motion->acceleration_error * run.noise};
    if (roll.error < largest_roll_error && std::abs(roll.decel) < steepest) rolls.push_back(roll);
  }
  return rolls;
}

RollingLaw fit_rolling_law(std::span<const Roll> rolls) {
  constexpr double least_significance = 4.0;  // standard errors
  constexpr double least_effect = 0.04;       // share that the drag adds to a fast roll
  constexpr std::size_t fewest_for_drag = 6;
  std::vector<double> speeds;
  for (const Roll& roll : rolls) speeds.push_back(roll.speed);
  const double fast = quantile(speeds, 0.9);

  RollingLaw law = regress(rolls, /*has_drag=*/true);
  // What the scatter of the rolls would mean for the drag, if a fast one were all there was.
  law.drag.spread = fast > 0 ? law.decel.spread / square(fast) : 0.0;
  if (law.drag.count >= fewest_for_drag && law.decel.value > 0 &&
      law.drag.value > least_significance * law.drag.error &&
      law.drag.value * square(fast) > least_effect * law.decel.value) {
    return law;
  }
  law.decel = regress(rolls, /*has_drag=*/false).decel;
  law.drag.value = 0.0;
  law.drag.count = law.decel.count;
  if (!std::isfinite(law.drag.error)) law.drag.error = 0.0;
  return law;
}

}  // namespace omnipitch::fit
