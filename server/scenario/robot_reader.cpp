#include "omnipitch/server/scenario/robot_reader.h"

#include <filesystem>

#include "omnipitch/core/files/table.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t robot_format = 1;

double read_degrees(const Value& value, const Range& degrees = {.low = -360, .high = 360}) {
  return value.number(degrees) * (pi / 180);
}

Limits read_limits(const Value& value) {
  const Table table = value.table(keys_of<Limits>({"cones"}));
  Limits limits;
  table.read_quantities(limits);
  if (!table.has("max_braking")) limits.max_braking = limits.max_acceleration;
  table.read("cones", limits.cones);
  return limits;
}

std::vector<double> read_wheel_angles(const Value& value) {
  std::vector<double> angles;
  for (const Value& item : value.list("a list of 3 or 4 angles", 3, max_wheels)) {
    angles.push_back(read_degrees(item));
    if (!are_apart(angles)) item.reject("wheels at least 5 degrees apart");
  }
  return angles;
}

Wheels read_wheels(const Value& value) {
  const Table table = value.table(keys_of<Wheels>({"layout", "angles_degrees"}));
  Wheels wheels;
  if (const auto layout = table.find("layout")) {
    wheels.layout = static_cast<WheelLayout>(layout->choice("layout", {"omni", "differential"}));
  }
  if (wheels.layout == WheelLayout::Omni) {
    wheels.angles = read_wheel_angles(table.get("angles_degrees", "a list of 3 or 4 angles"));
  } else if (const auto angles = table.find("angles_degrees")) {
    angles->fail("a differential drive has its wheels left and right; expected no angles");
  }
  table.read_quantities(wheels);
  return wheels;
}

Kicker read_kicker(const Value& value, double robot_radius) {
  const Table table = value.table(keys_of<Kicker>());
  Kicker kicker;
  const double scale = robot_radius / RobotSpec{}.radius;
  kicker.face_distance *= scale;
  kicker.width *= scale;
  // These two must also fit the hull.
  table.read("face_distance", kicker.face_distance, face_distances(robot_radius));
  table.read("width", kicker.width, positive(2 * robot_radius));
  table.read_quantities(kicker);
  return kicker;
}

template <class Sensor>
std::string key_of(const SensorSetting<Sensor>& setting) {
  return concat(setting.name, setting.is_angle ? "_degrees" : "");
}

Range in_degrees(Range radians) {
  radians.low = std::round(radians.low * 180 / pi);
  radians.high = std::round(radians.high * 180 / pi);
  return radians;
}

template <class Sensor>
std::vector<Sensor> read_fitted(const Table& file, const SensorKind<Sensor>& kind) {
  std::vector<std::string> keys;
  for (const auto& setting : kind.settings) keys.push_back(key_of(setting));

  std::vector<Sensor> fitted;
  for (const Table& table : file.tables(kind.name, keys)) {
    if (fitted.size() == kind.most) {
      table.fail(concat("expected at most ", kind.most, " ", kind.name, "s"));
    }
    Sensor& sensor = fitted.emplace_back();
    for (const auto& setting : kind.settings) {
      const auto value = table.find(key_of(setting));
      if (!value) continue;
      setting.set(sensor, setting.is_angle ? read_degrees(*value, in_degrees(setting.range))
                                           : value->number(setting.range));
    }
  }
  return fitted;
}

std::vector<std::string> robot_file_keys() {
  std::vector<std::string> keys{"limits", "wheels", "motors", "kicker"};
  for_each_sensor_kind([&](const auto& kind) { keys.emplace_back(kind.name); });
  return keys_of<RobotSpec>(keys);
}

}  // namespace

RobotSpec read_robot(const Source& source) {
  const Table file = parse_config(source, robot_format, robot_file_keys());
  RobotSpec spec{.name = std::filesystem::path(source.name).stem().string()};
  file.read_quantities(spec);
  if (const auto limits = file.find("limits")) spec.limits = read_limits(*limits);
  spec.wheels = read_wheels(file.get("wheels", "a [wheels] table"));
  if (const auto motors = file.find("motors")) {
    if (spec.is_differential()) motors->fail("expected omni wheels with motors");
    motors->table(keys_of<Motors>()).read_quantities(spec.motors.emplace());
  }
  if (const auto kicker = file.find("kicker")) spec.kicker = read_kicker(*kicker, spec.radius);
  for_each_sensor_kind([&](const auto& kind) { spec.*kind.fitted = read_fitted(file, kind); });
  return spec;
}

}  // namespace omnipitch
