#include "omnipitch/bridge/safety/drive_controller.h"

namespace omnipitch::bridge {
namespace {

constexpr double least_reaction_time = 0.1;  // s
constexpr double assured_braking = 2.0;  // m/s^2; no more is counted on, whatever the model says
constexpr double standstill = 0.01;      // m/s
constexpr double clear_motion = 0.1;     // m/s; well above the tracker's noise
constexpr double deliberate_turn = 0.3;  // rad/s

bool asks_to_stand(const Command& command) {
  if (command.mode == CommandMode::Wheels) return command.wheels == WheelSpeeds{};
  return command.velocity == Vec2{} && command.omega == 0.0;
}

}  // namespace

DriveController::DriveController(const RobotSpec& model, const SafetyConfig& safety, double delay,
                                 Track& track, const CameraModel& camera_model)
    : model_(model),
      drive_model_(model),
      edge_margin_(safety.edge_margin),
      reaction_time_(std::max(least_reaction_time, delay)),
      track_(track),
      camera_model_(camera_model) {}

Order DriveController::drive(const Command& command, const BodyState& state, StopReason stop_reason,
                             double now, double dt) {
  // Wheels carry their speeds round with the robot, so a corrected heading turns the velocity too.
  BodyState before = expected_;
  if (state.present) {
    before.velocity = rotated(before.velocity, state.heading - before.heading);
    before.heading = state.heading;
  }

  Command obeyed = stop_reason == StopReason::None ? command : Command{};
  BodyState next = drive_model_.advance(before, obeyed, dt);
  // It may not go where it is sent: a wheel can be wired backwards.
  const bool strays =
      length(state.velocity) > clear_motion && runs_out_of_view(state, state.velocity);
  if (stop_reason == StopReason::None && (strays || runs_out_of_view(state, next.velocity))) {
    // Once it stands it may turn, or a car that faces the edge could never leave it.
    stop_reason = StopReason::NearEdge;
    const double turn = command.mode == CommandMode::Wheels
                            ? drive_model_.kinematics().twist_of(command.wheels).angular
                            : command.omega;
    const bool may_turn = length(before.velocity) < standstill && std::abs(turn) > deliberate_turn;
    obeyed = {.omega = may_turn ? turn : 0.0};
    next = drive_model_.advance(before, obeyed, dt);
  }

  track_.filter.add_control_input(
      {next.velocity - expected_.velocity, next.omega - expected_.omega}, now + dt / 2);
  expected_ = next;
  stop_reason_ = stop_reason;
  return order_for(obeyed, next, dt);
}

bool DriveController::runs_out_of_view(const BodyState& state, Vec2 velocity) const {
  const double braking = std::min(drive_model_.top_acceleration(), assured_braking);
  const Vec2 rest = state.position + velocity * (reaction_time_ + length(velocity) / (2 * braking));
  const double room = camera_model_.margin(above(rest, track_.height));
  return room < track_.target.marker.radius + edge_margin_ &&
         room < camera_model_.margin(above(state.position, track_.height));
}

/// A stop is not ramped: the robot is to brake as hard as it can.
Order DriveController::order_for(const Command& command, const BodyState& next, double dt) const {
  Order order;
  if (!asks_to_stand(command)) {
    const double heading = next.heading - (model_.is_differential() ? 0.0 : next.omega * dt / 2);
    order.wheels = drive_model_.kinematics().rim_speeds(
        {to_frame(next.velocity, direction(heading)), next.omega});
  }
  if (const std::optional<Kicker>& kicker = model_.kicker) {
    const double hardest =
        command.kick_angle > 0.0 ? kicker->max_chip_speed : kicker->max_kick_speed;
    order.kick_speed = std::min(command.kick_speed, hardest);
    order.kick_angle = command.kick_angle;
    order.dribbler = command.dribbler;
  }
  return order;
}

}  // namespace omnipitch::bridge
