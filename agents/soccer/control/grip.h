#pragma once

#include "omnipitch/agents/soccer/state/robot.h"

// How a robot moves with the ball, when its drive is stronger than its dribbler.
namespace omnipitch::soccer {

/// The acceleration that the dribbler can nearly always give the ball, in m/s^2.
[[nodiscard]] double dependable_grip(const Kicker& kicker);

/// The fastest turn with the ball, in rad/s.
[[nodiscard]] double turn_rate_with_ball(const Robot& robot, double grip);

/// What to ask of the drive for `dt` seconds so that the ball, and not the robot, tends to the
/// `wanted` velocity. The robot then turns about the ball, which takes no grip.
[[nodiscard]] Vec2 velocity_within_grip(const Robot& robot, const Twist& wanted, double grip,
                                        double dt);

}  // namespace omnipitch::soccer
