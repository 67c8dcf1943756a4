#pragma once

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch::soccer {

/// Chips leave at this angle above the floor, in rad.
inline constexpr double chip_angle = pi / 4;

/// The flat kick, in m/s, after which the ball is `range` metres away at `arrival_speed`.
[[nodiscard]] double kick_speed_for(const BallSpec& spec, double range, double arrival_speed);

/// The chip, in m/s, that first lands `range` metres away.
[[nodiscard]] double chip_speed_for(double range);

/// How far a chip should fly, in m, to have stopped bouncing `range` metres away.
[[nodiscard]] double chip_flight_for(const BallSpec& spec, double range);

/// Seconds until a ball kicked flat at `speed` is `range` metres away; `unlimited` if it never is.
[[nodiscard]] double time_to_cover(const BallSpec& spec, double speed, double range);

/// The unit vector along which to kick at `speed`, so that the ball leaves along the unit vector
/// `aim`. `carried` is the ball's velocity before the kick, times the kicker's `side_carry`.
[[nodiscard]] Vec2 facing_for_kick(Vec2 aim, double speed, Vec2 carried);

}  // namespace omnipitch::soccer
