#include "omnipitch/core/dynamics/drive_model.h"

#include <algorithm>

namespace omnipitch {
namespace {

DriveState drive_state_of(const BodyState& state) {
  return {
      .position = state.position, .heading = state.heading, .twist = {state.velocity, state.omega}};
}

}  // namespace

DriveModel::DriveModel(const RobotSpec& spec)
    : ramp_(spec), kinematics_(spec.wheels), differential_(spec.is_differential()) {}

double DriveModel::top_acceleration() const {
  const Limits& limits = ramp_.limits();
  const Cones& cones = ramp_.cones();
  return std::min(
      {limits.max_acceleration, limits.max_braking, cones.wheel_force / cones.linear_load});
}

[[gnu::flatten]] BodyState DriveModel::advance(const BodyState& state, const Command& command,
                                               double dt) const {
  const bool is_global = command.mode == CommandMode::Global;
  Twist asked = asked_by(command);
  if (differential_) {
    const Vec2 forward = is_global ? direction(state.heading) : Vec2{1.0, 0.0};
    asked.linear = {dot(asked.linear, forward), 0.0};
    return advance_differential(state, ramp_.within_speed_limits(asked), dt);
  }

  const DriveState now = drive_state_of(state);
  const Twist wanted = ramp_.within_speed_limits(asked);
  const DriveState next = ramp_.approach(
      now, is_global ? ramp_.aim_global(now, wanted) : ramp_.aim_local(now, wanted, dt), dt);
  BodyState moved = state;
  moved.position = next.position;
  moved.velocity = next.twist.linear;
  moved.heading = wrap_angle(next.heading);
  moved.omega = next.twist.angular;
  return moved;
}

BodyState DriveModel::advance_differential(BodyState state, Twist wanted, double dt) const {
  // The wheels carry the velocity round with the heading, so ramp it in the robot's own frame.
  // A sideways part, left by a push, dies away there.
  const Vec2 velocity = to_frame(state.velocity, direction(state.heading));
  const Vec2 change = wanted.linear - velocity;

  // Turning at speed is an acceleration too. It shares the limit with the change of speed.
  const double limit = top_acceleration();
  const double along = std::min(length(change) / dt, limit);
  const double speed = length(velocity);
  const double fastest = std::clamp(std::abs(wanted.linear.x), speed, speed + along * dt);
  const double across = fastest * std::abs(wanted.angular);
  const double allowed = at_most({along, std::min(across, limit)}, limit).y;
  if (allowed < across) wanted.angular *= allowed / across;

  const double used = fastest * std::max(std::abs(state.omega), std::abs(wanted.angular)) / limit;
  const double move_time =
      used < 1.0 ? ramp_.time_to_change(velocity, change) / std::sqrt(1.0 - square(used))
                 : unlimited;

  const DriveState local =
      ramp_.approach({.twist = {velocity, state.omega}}, {wanted, move_time}, dt);
  state.position += rotated(local.position, state.heading + local.heading / 2);
  state.heading = wrap_angle(state.heading + local.heading);
  state.velocity = rotated(local.twist.linear, state.heading);
  state.omega = local.twist.angular;
  return state;
}

}  // namespace omnipitch
