#include "omnipitch/physics/motor_drive.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double creep_speed = 1e-6;  // m/s at the rim; static friction stops anything slower

/// `direction(angle)`, and quick for the few hundredths of a radian that a cycle usually turns.
Vec2 small_turn(double angle) {
  constexpr double widest_small_turn = 0.05;  // rad; the series is then good to 3e-9
  if (std::abs(angle) > widest_small_turn) return direction(angle);
  const double squared = square(angle);
  return {1.0 - squared / 2 + square(squared) / 24, angle * (1.0 - squared / 6)};
}

}  // namespace

MotorDrive::MotorDrive(const RobotSpec& spec, double dt, const BodyState& start)
    : model_(spec),
      motors_(spec.motors.value_or(Motors{})),
      motor_(at_rim(motors_, spec.wheels.radius)),
      dt_(dt),
      cycles_(std::max(1, static_cast<int>(std::ceil(motors_.control_rate * dt - 1e-9)))),
      cycle_(dt / cycles_),
      rim_yield_(1.0 / (motor_.mass + motor_.drag * cycle_)),
      traction_(spec, rim_yield_, cycle_),
      asked_{start.velocity, start.omega} {
  const Kinematics& kinematics = model_.kinematics();
  rim_speeds_ = kinematics.rim_speeds({rotated(start.velocity, -start.heading), start.omega});
  for (std::size_t wheel = 0; wheel < kinematics.wheel_count(); ++wheel) {
    integrals_[wheel] = rim_speeds_[wheel] * motor_.drag / motor_.force_per_volt;
  }
}

BodyState MotorDrive::advance(BodyState state, const Command& command) {
  const BodyState next = model_.advance(
      {.velocity = asked_.linear, .heading = state.heading, .omega = asked_.angular}, command, dt_);
  if (next.velocity == Vec2{} && next.omega == 0.0 && is_creeping(state)) {
    asked_ = {};
    rim_speeds_ = integrals_ = {};
    return {.position = state.position, .heading = state.heading};
  }

  const Twist increment{(next.velocity - asked_.linear) / cycles_,
                        (next.omega - asked_.angular) / cycles_};

  Vec2 facing = direction(state.heading);
  for (int cycle = 0; cycle < cycles_; ++cycle) {
    const Vec2 velocity_before = state.velocity;
    const double turned = state.omega * cycle_;
    facing = from_frame(small_turn(turned), facing);
    asked_ = {asked_.linear + increment.linear, asked_.angular + increment.angular};

    // Keeping the velocity in the field's frame accounts for the paper's Coriolis term.
    drive_wheels({to_frame(asked_.linear, facing), asked_.angular});
    Twist body{to_frame(state.velocity, facing), state.omega};
    traction_.grip(rim_speeds_, body);

    state.velocity = from_frame(body.linear, facing);
    state.omega = body.angular;
    state.position += (velocity_before + state.velocity) * (cycle_ / 2);
    state.heading += turned;
  }
  asked_ = {next.velocity, next.omega};
  state.heading = wrap_angle(state.heading);
  return state;
}

bool MotorDrive::is_creeping(const BodyState& state) const {
  const auto is_slow = [](double speed) { return std::abs(speed) < creep_speed; };
  return std::ranges::all_of(rim_speeds_, is_slow) && is_slow(length(state.velocity)) &&
         is_slow(state.omega * model_.kinematics().row(0).angular);
}

/// Runs the PI loops and spins each wheel as if it were off the floor.
void MotorDrive::drive_wheels(const Twist& wanted) {
  const Kinematics& kinematics = model_.kinematics();
  for (std::size_t wheel = 0; wheel < kinematics.wheel_count(); ++wheel) {
    const double error = kinematics.rim_speed(wheel, wanted) - rim_speeds_[wheel];
    const double demand = motors_.proportional_gain * error + integrals_[wheel];
    const double voltage = std::clamp(demand, -motors_.voltage, motors_.voltage);
    const bool winds_up = voltage != demand && error * demand > 0.0;
    if (!winds_up) integrals_[wheel] += motors_.integral_gain * error * cycle_;

    // The drag acts on the new speed, which is stable for any motor constants.
    rim_speeds_[wheel] =
        (motor_.mass * rim_speeds_[wheel] + motor_.force_per_volt * voltage * cycle_) * rim_yield_;
  }
}

}  // namespace omnipitch
