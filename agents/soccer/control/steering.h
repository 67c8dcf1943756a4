#pragma once

#include "omnipitch/agents/soccer/state/robot.h"

namespace omnipitch::soccer {

/// The highest speed from which the robot can still settle `range` metres on, in m/s.
[[nodiscard]] double stoppable_speed(const Mobility& mobility, double range);

/// The quickest rate of turn that still settles at `heading`, in rad/s.
[[nodiscard]] double turn_rate_towards(const Robot& robot, double heading);

/// What to ask of the drive so that the robot closes on a point at `closing_speed`, where the
/// point itself moves at `drift`. Missing it sideways is put right before anything else.
[[nodiscard]] Vec2 homing_velocity(const Robot& robot, Vec2 point, double closing_speed,
                                   Vec2 drift = {});

/// The same, so as to come to rest there.
[[nodiscard]] Vec2 settling_velocity(const Robot& robot, Vec2 point, Vec2 drift = {});

}  // namespace omnipitch::soccer
