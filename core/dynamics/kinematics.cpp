#include "omnipitch/core/dynamics/kinematics.h"

#include <algorithm>

namespace omnipitch {
namespace {

// A Twist serves here as a plain vector of three numbers.
Twist cross(const Twist& a, const Twist& b) {
  return {.linear = left_of(b.linear) * a.angular - left_of(a.linear) * b.angular,
          .angular = cross(a.linear, b.linear)};
}

double dot(const Twist& a, const Twist& b) {
  return dot(a.linear, b.linear) + a.angular * b.angular;
}

void add_scaled(Twist& sum, const Twist& term, double factor) {
  sum.linear += term.linear * factor;
  sum.angular += term.angular * factor;
}

}  // namespace

Kinematics::Kinematics(const Wheels& wheels) : count_(wheels.angles.size()) {
  const double lever = wheels.distance;
  if (wheels.layout == WheelLayout::Differential) {
    count_ = 2;
    rows_ = {Twist{{1.0, 0.0}, -lever}, Twist{{1.0, 0.0}, lever}};
    shares_ = {Twist{{0.5, 0.0}, -0.5 / lever}, Twist{{0.5, 0.0}, 0.5 / lever}};
    return;
  }

  Twist forward;  // the three columns of J'J
  Twist left;
  Twist turn;
  for (std::size_t wheel = 0; wheel < count_; ++wheel) {
    rows_[wheel] = {.linear = left_of(direction(wheels.angles[wheel])), .angular = lever};
    add_scaled(forward, rows_[wheel], rows_[wheel].linear.x);
    add_scaled(left, rows_[wheel], rows_[wheel].linear.y);
    add_scaled(turn, rows_[wheel], lever);
  }

  // Cramer's rule.
  const double determinant = dot(forward, cross(left, turn));
  for (std::size_t wheel = 0; wheel < count_; ++wheel) {
    const Twist& row = rows_[wheel];
    shares_[wheel] = {
        .linear = Vec2{dot(row, cross(left, turn)), dot(row, cross(turn, forward))} / determinant,
        .angular = dot(row, cross(forward, left)) / determinant};
  }
}

WheelSpeeds Kinematics::rim_speeds(const Twist& local) const {
  WheelSpeeds speeds{};
  for (std::size_t wheel = 0; wheel < count_; ++wheel) speeds[wheel] = rim_speed(wheel, local);
  return speeds;
}

Twist Kinematics::twist_of(const WheelSpeeds& speeds) const {
  Twist twist;
  for (std::size_t wheel = 0; wheel < count_; ++wheel)
    add_scaled(twist, shares_[wheel], speeds[wheel]);
  return twist;
}

Cones cones_of(const RobotSpec& spec) {
  if (!spec.limits.cones) return {};

  Cones cones{.top_rim_speed = spec.wheels.max_speed,
              .lever = spec.wheels.distance,
              .wheel_force = wheel_grip(spec),
              .linear_load = 0.0};
  if (spec.motors) {
    const RimMotor motor = at_rim(*spec.motors, spec.wheels.radius);
    const double stall_force = motor.force_per_volt * spec.motors->voltage;
    cones.top_rim_speed = std::min(cones.top_rim_speed, stall_force / motor.drag);
    cones.wheel_force = std::min(cones.wheel_force, stall_force);
  }

  const Kinematics kinematics(spec.wheels);
  for (std::size_t wheel = 0; wheel < kinematics.wheel_count(); ++wheel) {
    const Twist& share = kinematics.share(wheel);
    cones.linear_load = std::max(cones.linear_load, spec.mass * length(share.linear));
    cones.angular_load = std::max(cones.angular_load, spec.inertia * std::abs(share.angular));
  }
  return cones;
}

double wheel_grip(const RobotSpec& spec) {
  return spec.wheels.grip * spec.mass * gravity / static_cast<double>(spec.wheel_count());
}

RimMotor at_rim(const Motors& motors, double wheel_radius) {
  const double radians_per_metre = motors.gear_ratio / wheel_radius;
  const double torque_per_volt = motors.torque_constant / motors.resistance;
  return {.force_per_volt = radians_per_metre * torque_per_volt,
          .drag = square(radians_per_metre) *
                  (torque_per_volt * motors.back_emf_constant + motors.damping),
          .mass = square(radians_per_metre) * motors.inertia};
}

}  // namespace omnipitch
