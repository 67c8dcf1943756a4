#pragma once

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch::ssl {

/// The league's ball model has one rolling deceleration, whatever the speed. This one, in m/s^2, is
/// exact for a ball that rolls half a field to rest.
[[nodiscard]] inline double league_rolling_decel(const BallSpec& ball) {
  constexpr double typical_roll = 5.0;  // m
  return mean_rolling_decel(ball, typical_roll);
}

}  // namespace omnipitch::ssl
