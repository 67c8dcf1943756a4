#include "omnipitch/agents/soccer/control/grip.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double grip_sigmas = 1.2;        // below the mean of a grip that comes and goes
constexpr double least_grip_share = 0.25;  // of that mean
constexpr double turning_grip = 0.45;      // share of an acceleration that a steady turn may use

}  // namespace

double dependable_grip(const Kicker& kicker) {
  return std::max(kicker.dribbler_grip - grip_sigmas * kicker.grip_spread,
                  least_grip_share * kicker.dribbler_grip);
}

double turn_rate_with_ball(const Robot& robot, double grip) {
  // With a weak grip the robot and the ball circle a point between them, and share the load.
  const bool orbits = grip < robot.mobility.braking && !robot.mobility.differential;
  const double load = orbits ? grip + robot.mobility.acceleration : grip;
  return std::sqrt(turning_grip * load / robot.reach);
}

Vec2 velocity_within_grip(const Robot& robot, const Twist& wanted, double grip, double dt) {
  const Vec2 forward = direction(robot.heading);
  const Vec2 ball_velocity = robot.velocity + left_of(forward) * (robot.omega * robot.reach);

  // The front pushes the ball forwards as hard as the drive can.
  const Vec2 lacking = to_frame(wanted.linear - ball_velocity, forward);
  const double pushed = std::max(0.0, at_most(lacking, robot.mobility.acceleration * dt).x);
  Vec2 change = at_most(lacking, grip * dt);
  change.x = pushed > 0.0 ? pushed : change.x;

  const double leeway = robot.mobility.turn_acceleration * dt;
  const double omega = std::clamp(wanted.angular, robot.omega - leeway, robot.omega + leeway);
  const Vec2 next_forward = rotated(forward, (robot.omega + omega) / 2 * dt);
  return ball_velocity + from_frame(change, forward) -
         left_of(next_forward) * (omega * robot.reach);
}

}  // namespace omnipitch::soccer
