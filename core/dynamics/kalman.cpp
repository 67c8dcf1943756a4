#include "omnipitch/core/dynamics/kalman.h"

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {
namespace {

constexpr double plausible_variances = 5.0;  // noise in the plane passes this once in 150 frames
constexpr double jolt_variances = 10.0;      // and this once in 22,000
constexpr double jump_timing_doubt = 1.5;    // a jump late in the interval is larger than it looks

}  // namespace

Covariance Covariance::predicted(double dt, double agility) const {
  return {.value = value + dt * (2 * cross + dt * (rate + agility * dt / 3)),
          .cross = cross + dt * (rate + agility * dt / 2),
          .rate = rate + agility * dt};
}

Gain correct(Covariance& covariance, double residual_squared, double noise, double dt) {
  const double expected = covariance.value + noise;
  if (const double excess = residual_squared - plausible_variances * expected; excess > 0.0) {
    covariance.value += excess;
    covariance.cross += excess / dt;
    covariance.rate += jump_timing_doubt * excess / square(dt);
  }

  const double total = covariance.value + noise;
  const Gain gain{.value = covariance.value / total,
                  .rate = covariance.cross / total,
                  .jolted = residual_squared > jolt_variances * expected};
  covariance = {.value = gain.value * noise,
                .cross = gain.rate * noise,
                .rate = covariance.rate - gain.rate * covariance.cross};
  return gain;
}

}  // namespace omnipitch
