#include "omnipitch/agents/soccer/control/steering.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double sideways_priority = 3.0;

}  // namespace

double stoppable_speed(const Mobility& mobility, double range) {
  return mobility.speed_to_settle(range);
}

double turn_rate_towards(const Robot& robot, double heading) {
  return robot.mobility.turn_rate_to_settle(wrap_angle(heading - robot.heading));
}

Vec2 homing_velocity(const Robot& robot, Vec2 point, double closing_speed, Vec2 drift) {
  const Mobility& mobility = robot.mobility;
  const Vec2 along = unit(point - robot.position);
  const Vec2 own = to_frame(robot.velocity, along);
  Vec2 wanted = to_frame(drift, along) + Vec2{closing_speed, 0.0};
  const double spare = std::sqrt(std::max(0.0, square(mobility.speed) - square(wanted.y)));
  wanted.x = std::clamp(wanted.x, -spare, spare);

  // A drive spreads its effort in proportion to the errors, so ask for less along the way.
  if (wanted.x > own.x && !mobility.differential) {
    const double sideways = std::abs(wanted.y - own.y);
    const double prompt = mobility.acceleration * mobility.response;
    const double share = sideways > prompt ? 1 / sideways_priority : 1.0;
    wanted.x = std::min(wanted.x, own.x + std::max((wanted.x - own.x) * share, prompt));
  }
  return from_frame(wanted, along);
}

Vec2 settling_velocity(const Robot& robot, Vec2 point, Vec2 drift) {
  const double speed = stoppable_speed(robot.mobility, distance(robot.position, point));
  return homing_velocity(robot, point, speed, drift);
}

}  // namespace omnipitch::soccer
