#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

// Least squares for a handful of unknowns.
namespace omnipitch::fit {

template <std::size_t N>
using Numbers = std::array<double, N>;

/// Finds the x for which `row · x` comes closest to `target`, over all that were added.
/// With `Vec2` targets, it solves for both axes at once.
template <std::size_t N, class Target = double>
class LinearFit {
 public:
  void add(const Numbers<N>& row, Target target, double weight = 1.0) {
    for (std::size_t i = 0; i < N; ++i) {
      const double weighted = row[i] * weight;
      right_[i] += target * weighted;
      for (std::size_t j = 0; j <= i; ++j) normal_[i][j] += weighted * row[j];
    }
  }

  /// Nothing if the rows do not determine it. `damping` is Marquardt's.
  [[nodiscard]] std::optional<std::array<Target, N>> solve(double damping = 0.0) const {
    const auto lower = cholesky(damping);
    if (!lower) return std::nullopt;
    return substitute(*lower, right_);
  }

  /// The standard error of one unknown, if each target's is 1 / sqrt(weight).
  [[nodiscard]] double error(std::size_t unknown) const {
    const auto lower = cholesky(0.0);
    if (!lower) return HUGE_VAL;
    Numbers<N> axis{};
    axis[unknown] = 1.0;
    return std::sqrt(substitute(*lower, axis)[unknown]);
  }

 private:
  using Triangle = std::array<Numbers<N>, N>;  // only the lower half is used

  [[nodiscard]] std::optional<Triangle> cholesky(double damping) const {
    constexpr double least_pivot = 1e-13;  // as a share of the diagonal; below it, rounding rules
    Triangle lower{};
    for (std::size_t i = 0; i < N; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        double rest = normal_[i][j] * (i == j ? 1 + damping : 1.0);
        for (std::size_t k = 0; k < j; ++k) rest -= lower[i][k] * lower[j][k];
        if (i == j && !(rest > least_pivot * normal_[i][i])) return std::nullopt;
        lower[i][j] = i == j ? std::sqrt(rest) : rest / lower[j][j];
      }
    }
    return lower;
  }

  template <class Value>
  static std::array<Value, N> substitute(const Triangle& lower, std::array<Value, N> x) {
    for (std::size_t i = 0; i < N; ++i) {
      for (std::size_t k = 0; k < i; ++k) x[i] -= x[k] * lower[i][k];
      x[i] = x[i] / lower[i][i];
    }
    for (std::size_t i = N; i-- > 0;) {
      for (std::size_t k = i + 1; k < N; ++k) x[i] -= x[k] * lower[k][i];
      x[i] = x[i] / lower[i][i];
    }
    return x;
  }

  Triangle normal_{};
  std::array<Target, N> right_{};
};

template <std::size_t N>
struct Minimum {
  Numbers<N> value{};
  Numbers<N> error{};  // standard errors
  double cost = 0.0;   // the sum of the squared residuals
};

[[nodiscard]] inline double sum_of_squares(const std::vector<double>& values) {
  double sum = 0.0;
  for (const double value : values) sum += value * value;
  return sum;
}

/// The linear problem whose solution is the Gauss-Newton step from `x`.
template <std::size_t N, class Residuals>
[[nodiscard]] LinearFit<N> linearise(const Numbers<N>& x, const Residuals& residuals_at) {
  constexpr double nudge = 1e-6;
  const std::vector<double> residuals = residuals_at(x);
  std::vector<Numbers<N>> slopes(residuals.size());
  for (std::size_t unknown = 0; unknown < N; ++unknown) {
    Numbers<N> nudged = x;
    nudged[unknown] += nudge;
    const std::vector<double> changed = residuals_at(nudged);
    for (std::size_t i = 0; i < residuals.size(); ++i)
      slopes[i][unknown] = (changed[i] - residuals[i]) / nudge;
  }
  LinearFit<N> step;
  for (std::size_t i = 0; i < residuals.size(); ++i) step.add(slopes[i], -residuals[i]);
  return step;
}

/// Levenberg-Marquardt. `residuals_at(x)` returns a vector, each in units of its standard error.
template <std::size_t N, class Residuals>
[[nodiscard]] Minimum<N> minimise(const Numbers<N>& start, const Residuals& residuals_at) {
  constexpr int most_steps = 60;
  constexpr double negligible_gain = 1e-3;
  Minimum<N> best{.value = start, .cost = sum_of_squares(residuals_at(start))};
  LinearFit<N> problem = linearise(start, residuals_at);
  double damping = 1e-5;
  for (int i = 0; i < most_steps; ++i) {
    const auto step = problem.solve(damping);
    if (!step) break;
    Numbers<N> next = best.value;
    for (std::size_t unknown = 0; unknown < N; ++unknown) next[unknown] += (*step)[unknown];

    const double cost = sum_of_squares(residuals_at(next));
    const bool has_settled = std::abs(best.cost - cost) < negligible_gain;
    if (cost < best.cost) {
      best = {.value = next, .cost = cost};
      problem = linearise(next, residuals_at);
      damping /= 10;
    } else {
      damping *= 10;
    }
    if (has_settled) break;
  }
  for (std::size_t unknown = 0; unknown < N; ++unknown)
    best.error[unknown] = problem.error(unknown);
  return best;
}

}  // namespace omnipitch::fit
