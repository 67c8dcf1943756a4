#include "omnipitch/core/dynamics/kalman.h"

#include "support/catch.h"

namespace omnipitch {

TEST_CASE("Without process noise the filter has the gains of a least-squares line") {
  const double dt = 0.1;
  const double variance = 0.04;
  Covariance covariance{.value = variance, .rate = 1e6};

  for (int points = 2; points <= 20; ++points) {
    covariance = covariance.predicted(dt, {});
    const KalmanGain gain = covariance.correct(variance);

    const double n = points;
    CHECK_THAT(gain.value, WithinRel(2 * (2 * n - 1) / (n * (n + 1)), 1e-4));
    CHECK_THAT(gain.rate, WithinRel(6 / (n * (n + 1) * dt), 1e-4));
  }
}

TEST_CASE("Predicting in two steps gives the same covariance as in one") {
  const Covariance start{.value = 0.3, .cross = 0.1, .rate = 0.7};

  const auto white = [](double dt) { return ProcessNoise::white(1.5, dt); };

  const Covariance stepped = start.predicted(0.2, white(0.2)).predicted(0.5, white(0.5));
  const Covariance whole = start.predicted(0.7, white(0.7));

  CHECK_THAT(stepped.value, WithinRel(whole.value, 1e-12));
  CHECK_THAT(stepped.cross, WithinRel(whole.cross, 1e-12));
  CHECK_THAT(stepped.rate, WithinRel(whole.rate, 1e-12));
}

TEST_CASE("An acceleration that is constant within a step spreads the state as a dt^2/2 and a dt") {
  const double acceleration = 3.0;
  const double dt = 0.2;
  const double moved = acceleration * square(dt) / 2;
  const double sped_up = acceleration * dt;

  const Covariance after = Covariance{}.predicted(dt, ProcessNoise::piecewise(acceleration, dt));

  CHECK_THAT(after.value, WithinRel(square(moved), 1e-12));
  CHECK_THAT(after.cross, WithinRel(moved * sped_up, 1e-12));
  CHECK_THAT(after.rate, WithinRel(square(sped_up), 1e-12));
}

TEST_CASE("A residual far beyond the noise is taken as a jump in the rate") {
  const double dt = 0.02;
  Covariance settled{.value = 1e-6, .cross = 1e-6, .rate = 1e-4};

  const bool jumped = settled.allow_for_jump(square(0.1), 1e-5, dt);
  const KalmanGain gain = settled.correct(1e-5);

  CHECK(jumped);
  CHECK_THAT(gain.value, WithinRel(1.0, 0.01));
  CHECK_THAT(gain.rate, WithinRel(1 / dt, 0.01));
}

}  // namespace omnipitch
