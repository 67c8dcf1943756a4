#include "omnipitch/agents/navigation/guidance/guidance.h"

namespace omnipitch::navigation {
namespace {

constexpr double least_turn_share = 0.125;  // of the wheels' speed, however fast the robot drives

/// In rad/s. Turning and driving share the wheels' speed.
double turn_while_driving(double facing, const BodyState& robot, const Mobility& mobility) {
  const double error = wrap_angle(facing - robot.heading - robot.omega * mobility.response / 2);
  const double spare =
      std::max(mobility.rim_speed - length(robot.velocity), least_turn_share * mobility.rim_speed);
  const double limit = spare / mobility.lever;
  return std::clamp(mobility.turn_rate_to_settle(error), -limit, limit);
}

}  // namespace

Command with_heading(Command command, const PlanningContext& context, const Manoeuvre& manoeuvre,
                     std::optional<double> facing) {
  const Mobility& mobility = context.mobility;
  const bool is_there = manoeuvre.duration == 0.0 && context.path.drift == Vec2{} &&
                        context.path.length_left() < context.request.tolerance / 2;
  if (mobility.differential && is_there) command = {.mode = CommandMode::Local};
  if (facing && (is_there || !mobility.differential)) {
    command.omega =
        turn_while_driving(*facing, context.estimator.now().body(context.robot), mobility);
  }
  return command;
}

}  // namespace omnipitch::navigation
