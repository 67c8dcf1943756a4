#include "omnipitch/core/model/quantities.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

Offset<Limits> pack_limits(Builder& out, const omnipitch::Limits& limits) {
  return CreateLimits(out, limits.max_speed, limits.max_acceleration, limits.max_braking,
                      limits.max_turn_rate, limits.max_turn_acceleration, limits.cones);
}

omnipitch::Limits unpack_limits(const Limits& limits) {
  return {.max_speed = limits.max_speed(),
          .max_acceleration = limits.max_acceleration(),
          .max_braking = limits.max_braking(),
          .max_turn_rate = limits.max_turn_rate(),
          .max_turn_acceleration = limits.max_turn_acceleration(),
          .cones = limits.cones()};
}

Offset<Wheels> pack_wheels(Builder& out, const omnipitch::Wheels& wheels) {
  return CreateWheelsDirect(out, static_cast<WheelLayout>(wheels.layout), &wheels.angles,
                            wheels.distance, wheels.radius, wheels.max_speed, wheels.grip);
}

omnipitch::Wheels unpack_wheels(const Wheels& wheels) {
  if (wheels.angles()->size() > max_wheels) malformed("a robot has too many wheels");
  return {.layout = unpack_enum<omnipitch::WheelLayout>(wheels.layout(), "wheel layout"),
          .angles = {aligned(wheels.angles()).begin(), wheels.angles()->end()},
          .distance = wheels.distance(),
          .radius = wheels.radius(),
          .max_speed = wheels.max_speed(),
          .grip = wheels.grip()};
}

Offset<Motors> pack_motors(Builder& out, const std::optional<omnipitch::Motors>& motors) {
  if (!motors) return {};
  return CreateMotors(out, motors->voltage, motors->resistance, motors->torque_constant,
                      motors->back_emf_constant, motors->inertia, motors->damping,
                      motors->gear_ratio, motors->proportional_gain, motors->integral_gain,
                      motors->control_rate);
}

std::optional<omnipitch::Motors> unpack_motors(const Motors* motors) {
  if (motors == nullptr) return std::nullopt;
  return omnipitch::Motors{.voltage = motors->voltage(),
                           .resistance = motors->resistance(),
                           .torque_constant = motors->torque_constant(),
                           .back_emf_constant = motors->back_emf_constant(),
                           .inertia = motors->inertia(),
                           .damping = motors->damping(),
                           .gear_ratio = motors->gear_ratio(),
                           .proportional_gain = motors->proportional_gain(),
                           .integral_gain = motors->integral_gain(),
                           .control_rate = motors->control_rate()};
}

Offset<Kicker> pack_kicker(Builder& out, const std::optional<omnipitch::Kicker>& kicker) {
  if (!kicker) return {};
  return CreateKicker(out, kicker->face_distance, kicker->width, kicker->restitution,
                      kicker->max_kick_speed, kicker->max_chip_speed, kicker->recharge_time,
                      kicker->dribbler_grip, kicker->max_catch_speed, kicker->scatter,
                      kicker->side_carry, kicker->grip_spread, kicker->slip_loss);
}

std::optional<omnipitch::Kicker> unpack_kicker(const Kicker* kicker) {
  if (kicker == nullptr) return std::nullopt;
  return omnipitch::Kicker{.face_distance = kicker->face_distance(),
                           .width = kicker->width(),
                           .restitution = kicker->restitution(),
                           .max_kick_speed = kicker->max_kick_speed(),
                           .max_chip_speed = kicker->max_chip_speed(),
                           .recharge_time = kicker->recharge_time(),
                           .dribbler_grip = kicker->dribbler_grip(),
                           .max_catch_speed = kicker->max_catch_speed(),
                           .scatter = kicker->scatter(),
                           .side_carry = kicker->side_carry(),
                           .grip_spread = kicker->grip_spread(),
                           .slip_loss = kicker->slip_loss()};
}

Offset<Sonar> pack_sonar(Builder& out, const omnipitch::Sonar& sonar) {
  return CreateSonar(out, sonar.angle, sonar.range, sonar.beam);
}

void check_footprint(const omnipitch::RobotSpec& spec) {
  if (spec.footprint.empty()) return;
  if (spec.footprint.size() > max_footprint_corners) malformed("a footprint has too many corners");
  if (!is_convex_around_origin(spec.footprint)) {
    malformed("a footprint is not convex and counter-clockwise around the robot's centre");
  }
  // The sender's square roots may differ from ours in the last bits.
  const bool fits = std::abs(circumradius(spec.footprint) - spec.radius) < 1e-9;
  if (!fits || !range_of(&omnipitch::RobotSpec::radius).contains(spec.radius)) {
    malformed("a footprint does not fit the robot's radius");
  }
}

}  // namespace

Offset<RobotSpec> pack(Builder& out, const omnipitch::RobotSpec& spec) {
  const auto name = out.CreateString(spec.name);
  const auto limits = pack_limits(out, spec.limits);
  const auto wheels = pack_wheels(out, spec.wheels);
  const auto motors = pack_motors(out, spec.motors);
  const auto kicker = pack_kicker(out, spec.kicker);
  const auto sonars = pack_each(out, spec.sonars, pack_sonar);
  const auto sensors = pack_sensors(out, spec);
  const auto footprint = spec.footprint.empty() ? 0 : pack(out, spec.footprint);
  return CreateRobotSpec(out, name, spec.radius, spec.height, spec.mass, spec.inertia, limits,
                         wheels, motors, kicker, sonars, sensors, footprint, spec.command_delay);
}

omnipitch::RobotSpec unpack(const RobotSpec& spec) {
  omnipitch::RobotSpec result{.name = unpack(spec.name()),
                              .radius = spec.radius(),
                              .height = spec.height(),
                              .mass = spec.mass(),
                              .inertia = spec.inertia(),
                              .limits = unpack_limits(*spec.limits()),
                              .wheels = unpack_wheels(*spec.wheels()),
                              .motors = unpack_motors(spec.motors()),
                              .kicker = unpack_kicker(spec.kicker()),
                              .command_delay = spec.command_delay()};
  for (const Sonar* sonar : *spec.sonars()) {
    result.sonars.push_back(
        {.angle = sonar->angle(), .range = sonar->range(), .beam = sonar->beam()});
  }
  unpack_sensors(spec.sensors(), result);
  unpack_each(spec.footprint(), result.footprint);
  check_footprint(result);
  return result;
}

}  // namespace omnipitch::wire
