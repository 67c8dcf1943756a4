#pragma once

// A Kalman filter for one coordinate and its rate, of which only the coordinate is measured. The
// caller keeps the state and its motion model. The axes of a plane share one covariance, as they
// share their noises.

namespace omnipitch {

/// What unknown acceleration adds to the covariance in one step of `dt` seconds. Each term is a
/// variance of the rate: it reaches the covariance times dt^2, dt and 1.
struct ProcessNoise {
  double value = 0.0;
  double cross = 0.0;
  double rate = 0.0;

  /// The acceleration is white noise with this spectral density.
  [[nodiscard]] static ProcessNoise white(double density, double dt);
  /// The acceleration is constant within the step, with this standard deviation.
  [[nodiscard]] static ProcessNoise piecewise(double acceleration, double dt);
};

/// How much of a residual goes into the coordinate, and how much (in 1/s) into its rate.
struct KalmanGain {
  double value = 0.0;
  double rate = 0.0;
};

struct Covariance {
  double value = 0.0;  // variance of the coordinate
  double cross = 0.0;
  double rate = 0.0;  // variance of its rate

  /// The prediction step.
  [[nodiscard]] Covariance predicted(double dt, const ProcessNoise& noise) const;

  /// The correction step, for a measurement with the variance `noise`.
  [[nodiscard]] KalmanGain correct(double noise);

  /// Call between the two steps. Whatever part of the residual noise cannot explain is put down to
  /// a jump in the rate, so the filter is smooth on a steady course yet quick after a kick.
  /// `residual_squared` is the mean over the axes. Returns whether the rate has surely jumped.
  bool allow_for_jump(double residual_squared, double noise, double dt);
};

}  // namespace omnipitch
