#include "omnipitch/viewer/feed/steering.h"

#include "omnipitch/core/model/catalog.h"

namespace omnipitch::viewer {
namespace {

constexpr Limits default_obstacle_limits{.max_speed = 1.5, .max_braking = 4.0};
constexpr double manual_turn_rate = 4.0;  // rad/s; any faster is hard to aim
constexpr double turn_gain = 6.0;      // 1/s, as a differential drive turns to face its direction
constexpr double approach_gain = 6.0;  // 1/s, over the last centimetres
constexpr double braking_share = 0.6;  // the rest is a margin for the network's delay
constexpr double kick_speed = 5.0;     // m/s, well within the league's limit
constexpr double chip_speed = 3.5;     // m/s

Limits limits_of(const World& world, const Params& params, BodyId id) {
  if (world.bodies[id].kind == BodyKind::Robot) return world.spec_of(id).limits;
  return {
      .max_speed = find_number(params, "max_speed").value_or(default_obstacle_limits.max_speed),
      .max_braking =
          find_number(params, "max_acceleration").value_or(default_obstacle_limits.max_braking)};
}

Vec2 wanted_velocity(const DriveInput& drive, const Limits& limits, Vec2 position) {
  if (drive.move != Vec2{} || !drive.target) return at_most(drive.move, 1.0) * limits.max_speed;
  const double gap = distance(position, *drive.target);
  const double stoppable = std::sqrt(2 * braking_share * limits.max_braking * gap);
  return unit(*drive.target - position) *
         std::min({limits.max_speed, approach_gain * gap, stoppable});
}

}  // namespace

Command steer(const DriveInput& drive, const World& world, const Params& params, BodyId id,
              const BodyState& state) {
  Command command{.velocity = wanted_velocity(drive, limits_of(world, params, id), state.position)};
  if (world.bodies[id].kind != BodyKind::Robot) return command;

  const RobotSpec& spec = world.spec_of(id);
  command.omega = drive.turn * manual_turn_rate;
  if (spec.is_differential() && command.velocity != Vec2{}) {
    // It cannot move sideways, so it turns to the wanted direction and speeds up as it aligns.
    const double error = wrap_angle(angle_of(command.velocity) - state.heading);
    command.mode = CommandMode::Local;
    command.velocity = {length(command.velocity) * std::max(0.0, std::cos(error)), 0.0};
    command.omega = std::clamp(turn_gain * error, -manual_turn_rate, manual_turn_rate);
  }
  if (spec.kicker) {
    if (drive.kick) command.kick_speed = kick_speed;
    if (drive.chip) command.kick_speed = chip_speed;
    if (drive.chip) command.kick_angle = pi / 4;
    command.dribbler = drive.dribble ? 1.0 : 0.0;
  }
  return command;
}

}  // namespace omnipitch::viewer
