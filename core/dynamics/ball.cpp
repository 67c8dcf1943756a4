#include "omnipitch/core/dynamics/ball.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double lowest_hop = 0.01;  // m; a lower rebound counts as rolling

/// Flies until the next landing at most, and returns the seconds that remain.
double fly(Ball& ball, const BallSpec& spec, double seconds, double floor) {
  BallMotion& motion = ball.motion;
  const double until_landing = time_to_fall(motion, floor);
  if (seconds < until_landing) {
    ball.position += ball.velocity * seconds;
    motion.height += motion.climb * seconds - gravity * square(seconds) / 2;
    motion.climb -= gravity * seconds;
    return 0.0;
  }

  ball.position += ball.velocity * until_landing;
  ball.velocity =
      ball.velocity * (motion.bounced ? spec.later_bounce_carry : spec.first_bounce_carry);
  const double rebound = (gravity * until_landing - motion.climb) * spec.bounce;
  motion = {.height = floor,
            .climb = square(rebound) / (2 * gravity) < lowest_hop ? 0.0 : rebound,
            .roll_speed = length(ball.velocity),
            .bounced = true};
  return seconds - until_landing;
}

/// Slows towards `final_speed` and returns the seconds that remain once it is reached.
double slow_down(Ball& ball, double decel, double final_speed, double seconds) {
  const double speed = length(ball.velocity);
  if (speed <= final_speed) return seconds;

  const double needed = (speed - final_speed) / decel;
  const double taken = std::min(seconds, needed);
  const double new_speed = needed <= seconds ? final_speed : speed - decel * seconds;
  const Vec2 along = ball.velocity / speed;
  ball.position += along * ((speed + new_speed) / 2 * taken);
  ball.velocity = along * new_speed;
  return seconds - taken;
}

}  // namespace

Ball struck(Ball ball, const BallSpec& spec) {
  ball.motion.roll_speed = spec.rolling_ratio * length(ball.velocity);
  return ball;
}

Ball deflected(Ball ball, Vec2 velocity, const BallSpec& spec) {
  const double speed = length(ball.velocity);
  const double rolling_share =
      speed > ball.motion.roll_speed ? ball.motion.roll_speed / speed : 1.0;
  const Vec2 push = unit(velocity - ball.velocity);
  const Vec2 kept = ball.velocity - push * std::min(0.0, dot(ball.velocity, push));

  ball.motion.roll_speed = length(kept * rolling_share + (velocity - kept) * spec.rolling_ratio);
  ball.velocity = velocity;
  return ball;
}

Ball advance(Ball ball, const BallSpec& spec, double seconds, double floor) {
  while (seconds > 0.0 && (ball.motion.height > floor || ball.motion.climb != 0.0)) {
    seconds = fly(ball, spec, seconds, floor);
  }
  if (seconds > 0.0) seconds = slow_down(ball, spec.sliding_decel, ball.motion.roll_speed, seconds);
  if (seconds > 0.0) slow_down(ball, spec.rolling_decel, 0.0, seconds);
  return ball;
}

double time_to_fall(const BallMotion& motion, double level) {
  const double drop = std::max(0.0, motion.height - level);
  return (motion.climb + std::sqrt(square(motion.climb) + 2 * gravity * drop)) / gravity;
}

}  // namespace omnipitch
