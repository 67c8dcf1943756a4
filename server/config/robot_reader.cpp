#include "omnipitch/server/config/robot_reader.h"

#include <algorithm>
#include <filesystem>

#include "omnipitch/core/text.h"
#include "omnipitch/server/config/table.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t robot_format = 1;
constexpr double radians_per_degree = pi / 180;
constexpr std::size_t most_sonars = 64;

constexpr Range any_degrees{.low = -360, .high = 360};
constexpr Range zero_to(double high) { return {.low = 0.0, .high = high}; }

Limits read_limits(const Value& value) {
  const Table table = value.table({"max_speed", "max_acceleration", "max_braking", "max_turn_rate",
                                   "max_turn_acceleration", "cones"});
  Limits limits;
  table.read("max_speed", limits.max_speed, positive(100));
  table.read("max_acceleration", limits.max_acceleration, positive(unlimited));
  limits.max_braking = limits.max_acceleration;
  table.read("max_braking", limits.max_braking, positive(unlimited));
  table.read("max_turn_rate", limits.max_turn_rate, positive(100));
  table.read("max_turn_acceleration", limits.max_turn_acceleration, positive(unlimited));
  table.read("cones", limits.cones);
  return limits;
}

std::vector<double> read_wheel_angles(const Value& value) {
  std::vector<double> angles;
  for (const Value& item : value.list("a list of 3 or 4 angles", 3, max_wheels)) {
    const double angle = item.number(any_degrees) * radians_per_degree;
    // Wheels in one place leave a direction in which the robot cannot drive.
    const auto coincides = [&](double other) {
      return std::abs(wrap_angle(other - angle)) < 5 * radians_per_degree;
    };
    if (std::ranges::any_of(angles, coincides)) item.reject("wheels at least 5 degrees apart");
    angles.push_back(angle);
  }
  return angles;
}

Wheels read_wheels(const Value& value) {
  const Table table =
      value.table({"layout", "angles_degrees", "distance", "radius", "max_speed", "grip"});
  Wheels wheels;
  if (const auto layout = table.find("layout")) {
    wheels.layout = static_cast<WheelLayout>(layout->choice("layout", {"omni", "differential"}));
  }
  if (wheels.layout == WheelLayout::Omni) {
    wheels.angles = read_wheel_angles(table.get("angles_degrees", "a list of 3 or 4 angles"));
  } else if (const auto angles = table.find("angles_degrees")) {
    angles->fail("a differential drive has its wheels left and right; expected no angles");
  }
  table.read("distance", wheels.distance, {.low = 0.001, .high = 2});
  table.read("radius", wheels.radius, {.low = 0.001, .high = 1});
  table.read("max_speed", wheels.max_speed, positive(unlimited));
  table.read("grip", wheels.grip, positive(unlimited));
  return wheels;
}

Motors read_motors(const Value& value) {
  const Table table =
      value.table({"voltage", "resistance", "torque_constant", "back_emf_constant", "inertia",
                   "damping", "gear_ratio", "proportional_gain", "integral_gain", "control_rate"});
  Motors motors;
  table.read("voltage", motors.voltage, positive(1e3));
  table.read("resistance", motors.resistance, {.low = 1e-3, .high = 1e3});
  table.read("torque_constant", motors.torque_constant, {.low = 1e-4, .high = 100});
  table.read("back_emf_constant", motors.back_emf_constant, {.low = 1e-4, .high = 100});
  table.read("inertia", motors.inertia, {.low = 1e-9, .high = 1});
  table.read("damping", motors.damping, zero_to(1));
  table.read("gear_ratio", motors.gear_ratio, {.low = 0.01, .high = 1e3});
  table.read("proportional_gain", motors.proportional_gain, zero_to(1e6));
  table.read("integral_gain", motors.integral_gain, zero_to(1e6));
  table.read("control_rate", motors.control_rate, positive(1e5));
  return motors;
}

Kicker read_kicker(const Value& value, double robot_radius) {
  const Table table =
      value.table({"face_distance", "width", "restitution", "max_kick_speed", "max_chip_speed",
                   "recharge_time", "dribbler_grip", "max_catch_speed"});
  Kicker kicker;
  const double scale = robot_radius / RobotSpec{}.radius;
  kicker.face_distance *= scale;
  kicker.width *= scale;
  table.read("face_distance", kicker.face_distance,
             {.low = robot_radius / 2, .high = robot_radius * 0.99});
  table.read("width", kicker.width, positive(2 * robot_radius));
  table.read("restitution", kicker.restitution, zero_to(1));
  table.read("max_kick_speed", kicker.max_kick_speed, zero_to(30));
  table.read("max_chip_speed", kicker.max_chip_speed, zero_to(30));
  table.read("recharge_time", kicker.recharge_time, zero_to(60));
  table.read("dribbler_grip", kicker.dribbler_grip, zero_to(1e3));
  table.read("max_catch_speed", kicker.max_catch_speed, zero_to(30));
  return kicker;
}

Sonar read_sonar(const Table& table) {
  Sonar sonar;
  table.read("angle_degrees", sonar.angle, any_degrees);
  table.read("beam_degrees", sonar.beam, zero_to(180));
  sonar.angle *= radians_per_degree;
  sonar.beam *= radians_per_degree;
  table.read("range", sonar.range, positive(100));
  return sonar;
}

}  // namespace

RobotSpec read_robot(const Source& source) {
  const Table file = parse_config(
      source, robot_format,
      {"radius", "height", "mass", "inertia", "limits", "wheels", "motors", "kicker", "sonar"});

  RobotSpec spec{.name = std::filesystem::path(source.name).stem().string()};
  file.read("radius", spec.radius, {.low = 0.02, .high = 2});
  file.read("height", spec.height, positive(10));
  file.read("mass", spec.mass, {.low = 0.01, .high = 1e3});
  file.read("inertia", spec.inertia, {.low = 1e-6, .high = 1e3});
  if (const auto limits = file.find("limits")) spec.limits = read_limits(*limits);
  spec.wheels = read_wheels(file.get("wheels", "a [wheels] table"));
  if (const auto motors = file.find("motors")) {
    if (spec.is_differential()) motors->fail("expected omni wheels with motors");
    spec.motors = read_motors(*motors);
  }
  if (const auto kicker = file.find("kicker")) spec.kicker = read_kicker(*kicker, spec.radius);
  for (const Table& sonar : file.tables("sonar", {"angle_degrees", "beam_degrees", "range"})) {
    if (spec.sonars.size() == most_sonars) {
      sonar.fail("expected at most " + std::to_string(most_sonars) + " sonars");
    }
    spec.sonars.push_back(read_sonar(sonar));
  }
  return spec;
}

}  // namespace omnipitch
