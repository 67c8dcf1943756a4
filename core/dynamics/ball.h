#pragma once

#include "omnipitch/core/model/ball.h"

namespace omnipitch {

/// The ball just after a blow: without spin, so it starts by sliding.
[[nodiscard]] Ball struck(Ball ball, const BallSpec& spec);

/// The ball after a collision that leaves it with `velocity`. It keeps the spin of the part of its
/// motion that the collision did not oppose, so a glancing touch barely slows it.
[[nodiscard]] Ball deflected(Ball ball, Vec2 velocity, const BallSpec& spec);

/// The ball after `seconds` alone above a level surface `floor` metres high, in closed form.
/// Friction never reverses it, and it comes exactly to rest.
[[nodiscard]] Ball advance(Ball ball, const BallSpec& spec, double seconds, double floor = 0.0);

// For a ball that rolls all the way. Speeds are in m/s.

/// The metres in which it slows from one speed to another.
[[nodiscard]] double rolling_distance(const BallSpec& spec, double from_speed, double to_speed);
/// The seconds that this takes.
[[nodiscard]] double rolling_time(const BallSpec& spec, double from_speed, double to_speed);
/// 0 if it stops sooner.
[[nodiscard]] double speed_after_rolling(const BallSpec& spec, double speed, double metres);
[[nodiscard]] inline double speed_before_rolling(const BallSpec& spec, double final_speed,
                                                 double metres) {
  return speed_after_rolling(spec, final_speed, -metres);
}
/// The constant deceleration, in m/s^2, that is exact for a ball that rolls `metres` to rest.
[[nodiscard]] double mean_rolling_decel(const BallSpec& spec, double metres);

/// Seconds until a ball in flight comes down to `level` metres, which is no higher than it is now.
[[nodiscard]] double time_to_fall(const BallMotion& motion, double level);

}  // namespace omnipitch
