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

/// Seconds until a ball in flight comes down to `level` metres, which is no higher than it is now.
[[nodiscard]] double time_to_fall(const BallMotion& motion, double level);

}  // namespace omnipitch
