#include "omnipitch/agents/planners/dpl/lateral_avoidance.h"

#include <algorithm>

#include "omnipitch/agents/planners/common/collision_cone.h"

namespace omnipitch {
namespace {

// The law is continuous in time. A whole tick's change at once would overshoot the cone's edge.
constexpr double evasion_step = 0.01;  // m/s

// Below this the relative velocity has no direction to speak of.
constexpr double min_relative_speed = 1e-3;  // m/s

double angle_between(Vec2 a, Vec2 b) { return std::atan2(std::abs(cross(a, b)), dot(a, b)); }

}  // namespace

bool Encounter::threatens(Vec2 robot_velocity) const {
  const Vec2 relative = robot_velocity - velocity;
  return length(relative) > min_relative_speed &&
         cone_around(offset, radius).contains(angle_of(relative));
}

bool Encounter::is_behind(Vec2 robot_velocity) const {
  const Vec2 relative = robot_velocity - velocity;
  if (length(relative) <= min_relative_speed) return true;
  const double gamma = std::atan2(std::abs(relative.y), std::abs(relative.x));
  return angle_between(offset, relative) >= pi / 2 + gamma / 2;
}

double Encounter::easier_way(Vec2 robot_velocity) const {
  return unit(robot_velocity - velocity).y >= unit(offset).y ? 1.0 : -1.0;
}

double check_range(double radius, double closing_speed, const SideLimits& limits) {
  const double ramp_run = square(limits.speed) / (2 * limits.acceleration);
  const double time = radius <= ramp_run
                          ? std::sqrt(2 * radius / limits.acceleration)
                          : radius / limits.speed + limits.speed / (2 * limits.acceleration);
  return closing_speed * time;
}

Evasion evade(Vec2& velocity, std::span<const Encounter> encounters, const SideLimits& limits,
              double dt, double fixed_way) {
  const int steps = static_cast<int>(std::ceil(limits.acceleration * dt / evasion_step));
  const double step = limits.acceleration * dt / steps;
  for (int taken = 0; taken < steps; ++taken) {
    double way = 0.0;
    for (const Encounter& encounter : encounters) {
      if (!encounter.threatens(velocity)) continue;
      const double asked = fixed_way != 0.0 ? fixed_way : encounter.easier_way(velocity);
      if (asked == -way) return Evasion::Conflicting;
      way = asked;
    }
    if (way == 0.0) return taken == 0 ? Evasion::NotNeeded : Evasion::Evading;
    if (way * velocity.y >= limits.speed) return Evasion::Saturated;
    velocity.y = std::clamp(velocity.y + way * step, -limits.speed, limits.speed);
  }
  return Evasion::Evading;
}

double way_round_nearest(Vec2 velocity, std::span<const Encounter> encounters) {
  const Encounter* nearest = nullptr;
  bool is_threatened = false;
  for (const Encounter& encounter : encounters) {
    if (!encounter.is_ahead(velocity)) continue;
    is_threatened = is_threatened || encounter.threatens(velocity);
    if (nearest == nullptr || length(encounter.offset) < length(nearest->offset))
      nearest = &encounter;
  }
  return is_threatened ? nearest->easier_way(velocity) : 0.0;
}

double return_speed(double y, double speed, const SideLimits& limits, double braking, double dt) {
  // Solves for the speed v that lies on the braking curve, v^2 = 2 b |y|, at the end of the tick.
  const double left = y + speed * dt / 2;
  const double half_step = braking * dt / 2;
  const double on_curve = std::sqrt(square(half_step) + 2 * braking * std::abs(left)) - half_step;
  const double fastest = std::min({on_curve, limits.speed, std::abs(left) / dt});
  const double change = limits.acceleration * dt;
  return std::clamp(-std::copysign(fastest, left), speed - change, speed + change);
}

}  // namespace omnipitch
