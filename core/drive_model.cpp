#include "omnipitch/core/drive_model.h"

#include <algorithm>

namespace omnipitch {
namespace {

/// One tick of a change that is made at a steady rate and then held.
struct Ramp {
  double share;     // of the change that is made by the end of the tick
  double integral;  // s: that share, integrated over the tick
};

Ramp ramp(double needed, double dt) {
  if (needed <= dt) return {.share = 1.0, .integral = dt - needed / 2};
  return {.share = dt / needed, .integral = square(dt) / (2 * needed)};
}

}  // namespace

DriveModel::DriveModel(const RobotSpec& spec)
    : limits_(spec.limits),
      cones_(cones_of(spec)),
      kinematics_(spec.wheels),
      differential_(spec.is_differential()) {}

double DriveModel::top_acceleration() const {
  return std::min(
      {limits_.max_acceleration, limits_.max_braking, cones_.wheel_force / cones_.linear_load});
}

BodyState DriveModel::advance(const BodyState& state, const Command& command, double dt) const {
  Twist wanted = command.mode == CommandMode::Wheels ? kinematics_.twist_of(command.wheels)
                                                     : Twist{command.velocity, command.omega};
  const bool is_global = command.mode == CommandMode::Global;
  if (differential_) {
    const double forward =
        is_global ? dot(wanted.linear, direction(state.heading)) : wanted.linear.x;
    return advance_differential(state, within_speed_limits({{forward, 0.0}, wanted.angular}), dt);
  }

  if (!is_global) wanted.linear = rotated(wanted.linear, state.heading + state.omega * dt / 2);
  return advance_omni(state, within_speed_limits(wanted), dt);
}

Twist DriveModel::within_speed_limits(Twist twist) const {
  twist.linear = at_most(twist.linear, limits_.max_speed);
  twist.angular = std::clamp(twist.angular, -limits_.max_turn_rate, limits_.max_turn_rate);

  // Both parts shrink alike, which keeps the path's shape.
  const double rim_speed = length(twist.linear) + cones_.lever * std::abs(twist.angular);
  if (rim_speed <= cones_.top_rim_speed) return twist;
  const double share = cones_.top_rim_speed / rim_speed;
  return {twist.linear * share, twist.angular * share};
}

/// Passes smoothly from the acceleration limit, across the motion, to the braking limit against it.
double DriveModel::acceleration_limit(Vec2 velocity, Vec2 change) const {
  const double along = dot(velocity, change);
  const double sizes = dot(velocity, velocity) * dot(change, change);
  if (along >= 0.0 || sizes == 0.0 || limits_.max_braking == limits_.max_acceleration) {
    return limits_.max_acceleration;
  }
  const double braking = std::min(1.0, square(along) / sizes);  // the squared cosine
  return 1.0 / ((1.0 - braking) / limits_.max_acceleration + braking / limits_.max_braking);
}

BodyState DriveModel::advance_omni(BodyState state, const Twist& wanted, double dt) const {
  const Vec2 change = wanted.linear - state.velocity;
  const double speed_change = length(change);
  const double turn_change = wanted.angular - state.omega;
  const double wheel_time =
      (cones_.linear_load * speed_change + cones_.angular_load * std::abs(turn_change)) /
      cones_.wheel_force;

  const Ramp move =
      ramp(std::max(wheel_time, speed_change / acceleration_limit(state.velocity, change)), dt);
  state.position += state.velocity * dt + change * move.integral;
  state.velocity = move.share == 1.0 ? wanted.linear : state.velocity + change * move.share;

  const Ramp turn =
      ramp(std::max(wheel_time, std::abs(turn_change) / limits_.max_turn_acceleration), dt);
  state.heading = wrap_angle(state.heading + state.omega * dt + turn_change * turn.integral);
  state.omega = turn.share == 1.0 ? wanted.angular : state.omega + turn_change * turn.share;
  return state;
}

BodyState DriveModel::advance_differential(BodyState state, Twist wanted, double dt) const {
  // The wheels carry the velocity round with the heading, so ramp it in the robot's own frame.
  // A sideways part, left by a push, dies away there.
  BodyState local{.velocity = to_frame(state.velocity, direction(state.heading)),
                  .omega = state.omega};

  // Turning at speed is an acceleration too. It shares the limit with the change of speed.
  const double limit = top_acceleration();
  const double speed = std::abs(local.velocity.x);
  const Vec2 asked = at_most({std::clamp((wanted.linear.x - local.velocity.x) / dt, -limit, limit),
                              std::clamp(speed * wanted.angular, -limit, limit)},
                             limit);
  if (std::abs(asked.y) < std::abs(speed * wanted.angular)) wanted.angular = asked.y / speed;
  if (asked.y != 0.0) wanted.linear.x = local.velocity.x + asked.x * dt;

  local = advance_omni(local, wanted, dt);
  state.position += rotated(local.position, state.heading + local.heading / 2);
  state.heading = wrap_angle(state.heading + local.heading);
  state.velocity = rotated(local.velocity, state.heading);
  state.omega = local.omega;
  return state;
}

}  // namespace omnipitch
