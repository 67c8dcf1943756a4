#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace omnipitch::fit {

/// What one event, such as a kick, says about one figure.
struct Measurement {
  double time = 0.0;  // s
  double value = 0.0;
  double error = 0.0;  // the standard error that the camera's noise causes
};

/// What many events say.
struct Estimate {
  double value = 0.0;
  double spread = 0.0;  // the standard deviation of single events, without outliers
  double error = 0.0;   // the standard error of `value`
  std::size_t count = 0;
};

/// The value below which that share of them lie. 0 if there are none.
[[nodiscard]] double quantile(std::vector<double> values, double share);
[[nodiscard]] double median(std::vector<double> values);

/// The standard deviation about 0, from the median size, so that outliers do not count.
[[nodiscard]] double robust_deviation(std::vector<double> deviations);

/// Where cameras overlap, an event is measured twice. This keeps the more precise one.
[[nodiscard]] std::vector<Measurement> once_each(std::vector<Measurement> measurements);

/// The weighted mean of those that lie near the median.
[[nodiscard]] Estimate combine(std::span<const Measurement> measurements);

}  // namespace omnipitch::fit
