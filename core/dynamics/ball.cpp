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
  const double bounce = motion.bounced ? spec.later_bounce.value_or(spec.bounce) : spec.bounce;
  const double rebound = (gravity * until_landing - motion.climb) * bounce;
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

/// With drag, a rolling ball's speed is `speed` tan(p - `rate` t) for some phase p.
struct DragScales {
  double speed;  // m/s at which drag equals the constant part
  double rate;   // 1/s
};

DragScales scales_of(const BallSpec& spec) {
  const double speed = std::sqrt(spec.rolling_decel / spec.rolling_drag);
  return {.speed = speed, .rate = spec.rolling_drag * speed};
}

/// A smaller drag has no effect that a double could show, and would overflow the scales.
bool has_drag(const BallSpec& spec) { return spec.rolling_drag > 1e-12; }

void roll_with_drag(Ball& ball, const BallSpec& spec, double seconds) {
  const double speed = length(ball.velocity);
  if (speed == 0.0) return;

  const DragScales scales = scales_of(spec);
  const double start = speed / scales.speed;
  const double spent = std::tan(std::min(scales.rate * seconds, pi / 2));
  const double new_speed = scales.speed * std::max(0.0, start - spent) / (1 + start * spent);
  const Vec2 along = ball.velocity / speed;
  ball.position += along * rolling_distance(spec, speed, new_speed);
  ball.velocity = along * new_speed;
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
  if (seconds <= 0.0) return ball;

  if (has_drag(spec)) {
    roll_with_drag(ball, spec, seconds);
  } else {
    slow_down(ball, spec.rolling_decel, 0.0, seconds);
  }
  return ball;
}

double rolling_distance(const BallSpec& spec, double from_speed, double to_speed) {
  const double final_decel = spec.rolling_decel + spec.rolling_drag * square(to_speed);
  const double steady = (square(from_speed) - square(to_speed)) / (2 * final_decel);
  if (!has_drag(spec)) return steady;
  return std::log1p(2 * spec.rolling_drag * steady) / (2 * spec.rolling_drag);
}

double rolling_time(const BallSpec& spec, double from_speed, double to_speed) {
  if (!has_drag(spec)) return (from_speed - to_speed) / spec.rolling_decel;
  const DragScales scales = scales_of(spec);
  const double from = from_speed / scales.speed;
  const double to = to_speed / scales.speed;
  return std::atan((from - to) / (1 + from * to)) / scales.rate;
}

double speed_after_rolling(const BallSpec& spec, double speed, double metres) {
  const double decel = spec.rolling_decel + spec.rolling_drag * square(speed);
  const double change = has_drag(spec)
                            ? std::expm1(-2 * spec.rolling_drag * metres) / spec.rolling_drag
                            : -2 * metres;
  return std::sqrt(std::max(0.0, square(speed) + decel * change));
}

double mean_rolling_decel(const BallSpec& spec, double metres) {
  if (!has_drag(spec)) return spec.rolling_decel;
  return square(speed_before_rolling(spec, 0.0, metres)) / (2 * metres);
}

double time_to_fall(const BallMotion& motion, double level) {
  const double drop = std::max(0.0, motion.height - level);
  return (motion.climb + std::sqrt(square(motion.climb) + 2 * gravity * drop)) / gravity;
}

}  // namespace omnipitch
