#pragma once

#include <algorithm>

#include "omnipitch/core/dynamics/kinematics.h"
#include "omnipitch/core/math/series_direction.h"

namespace omnipitch {

/// A robot's pose and twist, in the field's frame.
struct DriveState {
  Vec2 position;         // m
  double heading = 0.0;  // rad, not wrapped
  Twist twist;
};

/// The law by which a robot's velocity ramps towards a command, within its limits and cones.
///
/// Each choice in it is between two numbers, and never a branch. So the compiler can run it for
/// several robots at once in vector registers, which round just as it does for one.
class VelocityRamp {
 public:
  explicit VelocityRamp(const RobotSpec& spec) : limits_(spec.limits), cones_(cones_of(spec)) {}

  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] const Cones& cones() const { return cones_; }

  // An omni robot's tick goes through these in turn: `within_speed_limits`, then one of the two
  // `aim`s, then `approach`.

  /// A twist in the field's frame, and the seconds that the change of velocity takes.
  struct Aim {
    Twist wanted;
    double move_time = 0.0;
  };

  /// For a twist in the field's frame.
  [[nodiscard]] Aim aim_global(const DriveState& now, const Twist& wanted) const {
    return {wanted, time_to_change(now.twist.linear, wanted.linear - now.twist.linear)};
  }

  /// For a twist in the robot's frame. The wanted velocity swings round with the robot, and that
  /// part of its change takes all of `dt`.
  [[nodiscard]] Aim aim_local(const DriveState& now, const Twist& wanted, double dt) const {
    const double leeway = limits_.max_turn_acceleration * dt / 2;
    const double omega = now.twist.angular;
    const double turn = between(wanted.angular, omega - leeway, omega + leeway) * dt;
    const auto [vx, vy] = from_frame(wanted.linear, series_direction(now.heading + turn));

    const Vec2 change = Vec2{vx, vy} - now.twist.linear;
    const double swing = length(wanted.linear) * std::abs(turn);
    const double swing_time = swing < length(change) ? dt * swing / length(change) : dt;
    return {{{vx, vy}, wanted.angular},
            larger(swing_time, time_to_change(now.twist.linear, change))};
  }

  [[nodiscard]] Twist within_speed_limits(const Twist& asked) const {
    const bool is_too_fast = dot(asked.linear, asked.linear) > square(limits_.max_speed);
    const Twist twist{asked.linear * (is_too_fast ? limits_.max_speed / length(asked.linear) : 1.0),
                      between(asked.angular, -limits_.max_turn_rate, limits_.max_turn_rate)};

    // Both parts shrink alike, which keeps the path's shape.
    const double needed = rim_speed(twist);
    const double share = needed > cones_.top_rim_speed ? cones_.top_rim_speed / needed : 1.0;
    return {twist.linear * share, twist.angular * share};
  }

  /// Passes smoothly from the acceleration limit, across the motion, to the braking limit against
  /// it.
  [[nodiscard]] double time_to_change(Vec2 velocity, Vec2 change) const {
    const double along = dot(velocity, change);
    const double sizes = dot(velocity, velocity) * dot(change, change);
    const double aligned = sizes > 0.0 ? smaller(1.0, square(along) / sizes) : 0.0;
    const double braking = along < 0.0 ? aligned : 0.0;
    return length(change) *
           ((1.0 - braking) / limits_.max_acceleration + braking / limits_.max_braking);
  }

  /// The state `dt` seconds on. The cones may make the change take longer than the aim says.
  [[nodiscard]] DriveState approach(const DriveState& now, const Aim& aim, double dt) const {
    const auto& [wanted, move_time] = aim;
    const auto [velocity, omega] = now.twist;
    const Vec2 change = wanted.linear - velocity;
    const double turn_change = wanted.angular - omega;
    const double turn_time = std::abs(turn_change) / limits_.max_turn_acceleration;
    const double wheel_time =
        (cones_.linear_load * length(change) + cones_.angular_load * std::abs(turn_change)) /
        cones_.wheel_force;
    const double move_alone = larger(move_time, wheel_time);
    const double turn_alone = larger(turn_time, wheel_time);

    // One part may rise faster than the other falls. In step, they stay inside the velocity cone.
    const Twist apart{velocity + change * ramp(move_alone, dt).share,
                      omega + turn_change * ramp(turn_alone, dt).share};
    const bool leaves_cone = rim_speed(apart) > larger(cones_.top_rim_speed, rim_speed(now.twist));
    const double slower = larger(move_alone, turn_alone);
    const double in_step = turn_change != 0.0 && slower > dt ? slower : 0.0;
    const Ramp move = ramp(larger(move_alone, leaves_cone ? in_step : 0.0), dt);
    const Ramp turn = ramp(larger(turn_alone, leaves_cone ? in_step : 0.0), dt);

    const Vec2 ramped = velocity + change * move.share;
    return {.position = now.position + (velocity * dt + change * move.integral),
            .heading = now.heading + omega * dt + turn_change * turn.integral,
            .twist = {
                .linear = {move.share == 1.0 ? wanted.linear.x : ramped.x,
                           move.share == 1.0 ? wanted.linear.y : ramped.y},
                .angular = turn.share == 1.0 ? wanted.angular : omega + turn_change * turn.share}};
  }

 private:
  /// One tick of a change that is made at a steady rate and then held.
  struct Ramp {
    double share;     // of the change that is made by the end of the tick
    double integral;  // s: that share, integrated over the tick
  };

  static Ramp ramp(double needed, double dt) {
    return {.share = needed <= dt ? 1.0 : dt / needed,
            .integral = needed <= dt ? dt - needed / 2 : square(dt) / (2 * needed)};
  }

  /// The most that the twist can ask of a wheel, whichever way the robot faces.
  [[nodiscard]] double rim_speed(const Twist& twist) const {
    return length(twist.linear) + cones_.lever * std::abs(twist.angular);
  }

  // The standard library's return references, which the compiler may turn into branches.
  static double larger(double a, double b) { return a < b ? b : a; }
  static double smaller(double a, double b) { return b < a ? b : a; }
  static double between(double value, double low, double high) {
    return smaller(larger(value, low), high);
  }

  Limits limits_;
  Cones cones_;
};

}  // namespace omnipitch
