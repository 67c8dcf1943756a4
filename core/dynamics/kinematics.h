#pragma once

#include "omnipitch/core/model/robot_spec.h"

namespace omnipitch {

/// Converts between a robot's twist, in its own frame, and its wheels' rim speeds.
class Kinematics {
 public:
  explicit Kinematics(const Wheels& wheels);

  [[nodiscard]] std::size_t wheel_count() const { return count_; }

  /// Row `wheel` of the Jacobian J: its rim speed for each unit of forward, left and turn.
  [[nodiscard]] const Twist& row(std::size_t wheel) const { return rows_[wheel]; }

  /// Row `wheel` of J (J'J)^-1: its share of a force on the body, and its part in `twist_of`.
  [[nodiscard]] const Twist& share(std::size_t wheel) const { return shares_[wheel]; }

  [[nodiscard]] double rim_speed(std::size_t wheel, const Twist& local) const {
    return dot(rows_[wheel].linear, local.linear) + rows_[wheel].angular * local.angular;
  }

  [[nodiscard]] WheelSpeeds rim_speeds(const Twist& local) const;

  /// The twist that fits the speeds best: four wheels can disagree.
  [[nodiscard]] Twist twist_of(const WheelSpeeds& speeds) const;

 private:
  std::size_t count_;
  std::array<Twist, max_wheels> rows_{};
  std::array<Twist, max_wheels> shares_{};
};

/// What the wheels can do in every direction (Wu, Williams and Lew's cones).
struct Cones {
  // Velocity cone: |v| + lever |omega| <= top_rim_speed.
  double top_rim_speed = unlimited;  // m/s
  double lever = 0.0;                // m

  // Acceleration cone: linear_load |a| + angular_load |alpha| <= wheel_force.
  double wheel_force = unlimited;  // N, the lesser of a motor's force and its wheel's grip
  double linear_load = 1.0;        // kg
  double angular_load = 0.0;       // kg m
};

/// Without bounds where the model switches its cones off.
[[nodiscard]] Cones cones_of(const RobotSpec& spec);

/// The most force that one wheel passes to the floor, in N.
[[nodiscard]] double wheel_grip(const RobotSpec& spec);

/// A motor as seen from its wheel's rim.
struct RimMotor {
  double force_per_volt;  // N/V
  double drag;            // N per m/s, from back-EMF and damping
  double mass;            // kg, the rotating parts
};

[[nodiscard]] RimMotor at_rim(const Motors& motors, double wheel_radius);

}  // namespace omnipitch
