#include "omnipitch/core/dynamics/drive_model.h"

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
  const bool is_global = command.mode == CommandMode::Global;
  Twist wanted = command.mode == CommandMode::Wheels ? kinematics_.twist_of(command.wheels)
                                                     : Twist{command.velocity, command.omega};
  if (differential_) {
    const Vec2 forward = is_global ? direction(state.heading) : Vec2{1.0, 0.0};
    wanted.linear = {dot(wanted.linear, forward), 0.0};
  }
  wanted = within_speed_limits(wanted);

  if (differential_) return advance_differential(state, wanted, dt);
  if (!is_global) return advance_local(state, wanted, dt);
  return approach(state, wanted, time_to_change(state.velocity, wanted.linear - state.velocity),
                  dt);
}

/// The most that the twist can ask of a wheel, whichever way the robot faces.
double DriveModel::rim_speed(const Twist& twist) const {
  return length(twist.linear) + cones_.lever * std::abs(twist.angular);
}

Twist DriveModel::within_speed_limits(Twist twist) const {
  twist.linear = at_most(twist.linear, limits_.max_speed);
  twist.angular = std::clamp(twist.angular, -limits_.max_turn_rate, limits_.max_turn_rate);

  // Both parts shrink alike, which keeps the path's shape.
  const double needed = rim_speed(twist);
  if (needed <= cones_.top_rim_speed) return twist;
  const double share = cones_.top_rim_speed / needed;
  return {twist.linear * share, twist.angular * share};
}

/// Passes smoothly from the acceleration limit, across the motion, to the braking limit against it.
double DriveModel::time_to_change(Vec2 velocity, Vec2 change) const {
  const double along = dot(velocity, change);
  const double sizes = dot(velocity, velocity) * dot(change, change);
  const double braking = along < 0.0 && sizes > 0.0 ? std::min(1.0, square(along) / sizes) : 0.0;
  return length(change) *
         ((1.0 - braking) / limits_.max_acceleration + braking / limits_.max_braking);
}

/// Ramps towards `wanted`. The change of velocity takes `move_time` seconds, or what the cones ask.
BodyState DriveModel::approach(BodyState state, const Twist& wanted, double move_time,
                               double dt) const {
  const Vec2 change = wanted.linear - state.velocity;
  const double turn_change = wanted.angular - state.omega;
  const double turn_time = std::abs(turn_change) / limits_.max_turn_acceleration;
  const double wheel_time =
      (cones_.linear_load * length(change) + cones_.angular_load * std::abs(turn_change)) /
      cones_.wheel_force;
  Ramp move = ramp(std::max(move_time, wheel_time), dt);
  Ramp turn = ramp(std::max(turn_time, wheel_time), dt);

  // One part may rise faster than the other falls. In step, they stay inside the velocity cone.
  if (turn_change != 0.0 && move.share != turn.share) {
    const Twist next{state.velocity + change * move.share, state.omega + turn_change * turn.share};
    if (rim_speed(next) >
        std::max(cones_.top_rim_speed, rim_speed({state.velocity, state.omega}))) {
      move = turn = move.share < turn.share ? move : turn;
    }
  }

  state.position += state.velocity * dt + change * move.integral;
  state.velocity = move.share == 1.0 ? wanted.linear : state.velocity + change * move.share;
  state.heading = wrap_angle(state.heading + state.omega * dt + turn_change * turn.integral);
  state.omega = turn.share == 1.0 ? wanted.angular : state.omega + turn_change * turn.share;
  return state;
}

/// The wanted velocity swings round with the robot, and that part of its change takes all tick.
BodyState DriveModel::advance_local(const BodyState& state, Twist wanted, double dt) const {
  const double leeway = limits_.max_turn_acceleration * dt / 2;
  const double turn = std::clamp(wanted.angular, state.omega - leeway, state.omega + leeway) * dt;
  wanted.linear = rotated(wanted.linear, state.heading + turn);

  const Vec2 change = wanted.linear - state.velocity;
  const double swing = length(wanted.linear) * std::abs(turn);
  const double swing_time = swing < length(change) ? dt * swing / length(change) : dt;
  return approach(state, wanted, std::max(swing_time, time_to_change(state.velocity, change)), dt);
}

BodyState DriveModel::advance_differential(BodyState state, Twist wanted, double dt) const {
  // The wheels carry the velocity round with the heading, so ramp it in the robot's own frame.
  // A sideways part, left by a push, dies away there.
  BodyState local{.velocity = to_frame(state.velocity, direction(state.heading)),
                  .omega = state.omega};
  const Vec2 change = wanted.linear - local.velocity;

  // Turning at speed is an acceleration too. It shares the limit with the change of speed.
  const double limit = top_acceleration();
  const double along = std::min(length(change) / dt, limit);
  const double speed = length(local.velocity);
  const double fastest = std::clamp(std::abs(wanted.linear.x), speed, speed + along * dt);
  const double across = fastest * std::abs(wanted.angular);
  const double allowed = at_most({along, std::min(across, limit)}, limit).y;
  if (allowed < across) wanted.angular *= allowed / across;

  const double used = fastest * std::max(std::abs(state.omega), std::abs(wanted.angular)) / limit;
  const double move_time =
      used < 1.0 ? time_to_change(local.velocity, change) / std::sqrt(1.0 - square(used))
                 : unlimited;

  local = approach(local, wanted, move_time, dt);
  state.position += rotated(local.position, state.heading + local.heading / 2);
  state.heading = wrap_angle(state.heading + local.heading);
  state.velocity = rotated(local.velocity, state.heading);
  state.omega = local.omega;
  return state;
}

}  // namespace omnipitch
