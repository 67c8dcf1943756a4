#pragma once

namespace omnipitch {

/// The covariance of a Kalman filter for one coordinate and its rate, of which only the coordinate
/// is measured. The axes of a plane share one, as they share their noises.
struct Covariance {
  double value = 0.0;  // variance of the coordinate
  double cross = 0.0;
  double rate = 0.0;  // variance of its rate

  /// After `dt` seconds of white-noise acceleration with the spectral density `agility`.
  [[nodiscard]] Covariance predicted(double dt, double agility) const;
};

/// How much of a residual goes into the coordinate, and how much (in 1/s) into its rate.
struct Gain {
  double value = 0.0;
  double rate = 0.0;
  bool jolted = false;  // the residual was too large to be noise: the rate has jumped
};

/// Takes in a measurement with the variance `noise`, made `dt` seconds after the last.
/// `residual_squared` is the mean over the axes. Whatever part of it noise cannot explain is put
/// down to a jump in the rate, so the filter is smooth on a steady course yet quick after a kick.
[[nodiscard]] Gain correct(Covariance& covariance, double residual_squared, double noise,
                           double dt);

}  // namespace omnipitch
