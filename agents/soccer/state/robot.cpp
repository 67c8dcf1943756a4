#include "omnipitch/agents/soccer/state/robot.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

/// Seconds to cover `range` at full acceleration, starting at `speed` along the way.
double full_speed_time(const Mobility& mobility, double speed, double range) {
  const double peak =
      std::min(std::sqrt(square(speed) + 2 * mobility.acceleration * range), mobility.speed);
  const double run_up = (square(peak) - square(speed)) / (2 * mobility.acceleration);
  return (peak - speed) / mobility.acceleration + (range - run_up) / mobility.speed;
}

/// The same, ending at rest.
double time_to_stop_at(const Mobility& mobility, double speed, double range) {
  const double up = mobility.acceleration;
  const double down = mobility.braking;
  const double skid = square(speed) / (2 * down);
  double braking_time = 0.0;
  if (speed < 0.0 || skid > range) {
    braking_time = std::abs(speed) / down;
    range = std::abs(range - std::copysign(skid, speed));
    speed = 0.0;
  }
  const double peak =
      std::min(std::sqrt((2 * up * range + square(speed)) * down / (up + down)), mobility.speed);
  const double ramps = (square(peak) - square(speed)) / (2 * up) + square(peak) / (2 * down);
  return braking_time + (peak - speed) / up + peak / down + (range - ramps) / mobility.speed;
}

/// Lengthens `time` for the sideways velocity that the same acceleration must cancel on the way.
double with_lateral_correction(const Mobility& mobility, double time, double sideways_speed) {
  constexpr double out_and_back = 1.5;  // times as long as it takes to lose that speed
  return length({time, out_and_back * sideways_speed / mobility.acceleration});
}

}  // namespace

Vec2 stopping_point(const Robot& robot) {
  return robot.position + robot.velocity * (length(robot.velocity) / (2 * robot.mobility.braking));
}

double time_to_arrive(const Robot& robot, Vec2 point) {
  const Vec2 velocity = to_frame(robot.velocity, unit(point - robot.position));
  const double time = time_to_stop_at(robot.mobility, velocity.x, distance(robot.position, point));
  return with_lateral_correction(robot.mobility, time, velocity.y);
}

double time_to_touch(const Robot& robot, Vec2 point, double range) {
  const double gap = distance(robot.position, point) - range;
  if (gap <= 0.0) return 0.0;
  const double speed = dot(robot.velocity, point - robot.position) / (gap + range);
  return full_speed_time(robot.mobility, std::min(speed, robot.mobility.speed), gap);
}

}  // namespace omnipitch::soccer
