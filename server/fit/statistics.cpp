#include "omnipitch/server/fit/statistics.h"

#include <algorithm>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch::fit {

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0.0;
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const std::size_t above = std::min(below + 1, values.size() - 1);
  return std::lerp(values[below], values[above], place - std::floor(place));
}

double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

double robust_deviation(std::vector<double> deviations) {
  constexpr double median_size = 0.6745;  // of a standard normal number
  for (double& deviation : deviations) deviation = std::abs(deviation);
  return median(std::move(deviations)) / median_size;
}

std::vector<Measurement> once_each(std::vector<Measurement> measurements) {
  constexpr double same_event = 0.06;  // s
  std::ranges::stable_sort(measurements, {}, &Measurement::time);
  std::vector<Measurement> kept;
  for (const Measurement& next : measurements) {
    if (kept.empty() || next.time - kept.back().time > same_event) {
      kept.push_back(next);
    } else if (next.error < kept.back().error) {
      kept.back() = next;
    }
  }
  return kept;
}

Estimate combine(std::span<const Measurement> measurements) {
  constexpr double outlier = 3.5;  // standard deviations
  std::vector<double> values;
  for (const Measurement& one : measurements) values.push_back(one.value);
  const double middle = median(values);
  for (double& value : values) value -= middle;
  const double scatter = robust_deviation(values);

  std::vector<double> kept;
  double sum = 0.0;
  double weights = 0.0;
  for (const Measurement& one : measurements) {
    const double variance = square(scatter) + square(one.error) + 1e-12;
    if (square(one.value - middle) > square(outlier) * variance) continue;
    kept.push_back(one.value);
    sum += one.value / variance;
    weights += 1 / variance;
  }
  if (kept.empty()) return {};

  const double mean = sum / weights;
  const auto count = static_cast<double>(kept.size());
  double squares = 0.0;
  for (const double value : kept) squares += square(value - mean);
  const double spread = std::sqrt(squares / std::max(count - 1, 1.0));
  return {.value = mean,
          .spread = spread,
          .error = std::max(spread / std::sqrt(count), 1 / std::sqrt(weights)),
          .count = kept.size()};
}

}  // namespace omnipitch::fit
