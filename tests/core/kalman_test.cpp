#include "omnipitch/core/dynamics/kalman.h"

#include "support/catch.h"

namespace omnipitch {

TEST_CASE("Without process noise the filter has the gains of a least-squares line") {
  const double dt = 0.1;
  const double variance = 0.04;
  Covariance covariance{.value = variance, .rate = 1e6};

  for (int points = 2; points <= 20; ++points) {
    covariance = covariance.predicted(dt, 0.0);
    const Gain gain = correct(covariance, 0.0, variance, dt);

    const double n = points;
    CHECK_THAT(gain.value, WithinRel(2 * (2 * n - 1) / (n * (n + 1)), 1e-4));
    CHECK_THAT(gain.rate, WithinRel(6 / (n * (n + 1) * dt), 1e-4));
  }
}

TEST_CASE("Predicting in two steps gives the same covariance as in one") {
  const Covariance start{.value = 0.3, .cross = 0.1, .rate = 0.7};

  const Covariance stepped = start.predicted(0.2, 1.5).predicted(0.5, 1.5);
  const Covariance whole = start.predicted(0.7, 1.5);

  CHECK_THAT(stepped.value, WithinRel(whole.value, 1e-12));
  CHECK_THAT(stepped.cross, WithinRel(whole.cross, 1e-12));
  CHECK_THAT(stepped.rate, WithinRel(whole.rate, 1e-12));
}

TEST_CASE("A residual far beyond the noise is taken as a jump in the rate") {
  const double dt = 0.02;
  Covariance settled{.value = 1e-6, .cross = 1e-6, .rate = 1e-4};

  const Gain gain = correct(settled, square(0.1), 1e-5, dt);

  CHECK(gain.jolted);
  CHECK_THAT(gain.value, WithinRel(1.0, 0.01));
  CHECK_THAT(gain.rate, WithinRel(1 / dt, 0.01));
}

}  // namespace omnipitch
