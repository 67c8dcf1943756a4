#include "omnipitch/core/dynamics/kalman.h"

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {
namespace {

constexpr double plausible_variances = 5.0;  // noise in the plane passes this once in 150 frames
constexpr double certain_jump_variances = 10.0;  // and this once in 22,000
constexpr double jump_timing_doubt = 1.5;  // a jump late in the interval is larger than it looks

}  // namespace

ProcessNoise ProcessNoise::white(double density, double dt) {
  return {.value = density * dt / 3, .cross = density * dt / 2, .rate = density * dt};
}

ProcessNoise ProcessNoise::piecewise(double acceleration, double dt) {
  const double variance = square(acceleration * dt);
  return {.value = variance / 4, .cross = variance / 2, .rate = variance};
}

Covariance Covariance::predicted(double dt, const ProcessNoise& noise) const {
  return {.value = value + dt * (2 * cross + dt * (rate + noise.value)),
          .cross = cross + dt * (rate + noise.cross),
          .rate = rate + noise.rate};
}

KalmanGain Covariance::correct(double noise) {
  const double total = value + noise;
  const KalmanGain gain{.value = value / total, .rate = cross / total};
  rate -= gain.rate * cross;
  value = gain.value * noise;
  cross = gain.rate * noise;
  return gain;
}

bool Covariance::allow_for_jump(double residual_squared, double noise, double dt) {
  const double expected = value + noise;
  if (const double excess = residual_squared - plausible_variances * expected; excess > 0.0) {
    value += excess;
    cross += excess / dt;
    rate += jump_timing_doubt * excess / square(dt);
  }
  return residual_squared > certain_jump_variances * expected;
}

}  // namespace omnipitch
