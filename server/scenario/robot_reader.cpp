#include "omnipitch/server/scenario/robot_reader.h"

#include <filesystem>

#include "omnipitch/core/files/table.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t robot_format = 1;
constexpr std::string_view league_robot = "bundled:robots/ssl";

double read_degrees(const Value& value, const Range& degrees = between(-360, 360, Unit::Degrees)) {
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
    if (are_apart(angles)) continue;
    const bool looks_like_radians = std::abs(item.number()) <= 2 * pi && item.number() != 0.0;
    item.reject(concat("wheels at least 5 degrees apart",
                       looks_like_radians ? " (in degrees, not radians)" : ""));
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

Kicker read_kicker(const Value& value, double robot_radius, const PhysicsFile& physics) {
  const Table table = value.table(keys_of<Kicker>());
  Kicker kicker;
  physics.change(kicker);
  const double scale = robot_radius / RobotSpec{}.radius;
  kicker.face_distance *= scale;
  kicker.width *= scale;
  // These two must also fit the hull.
  table.read("face_distance", kicker.face_distance, face_distances(robot_radius));
  table.read("width", kicker.width, positive(2 * robot_radius).in(Unit::Metres));
  table.read_quantities(kicker);
  return kicker;
}

template <class Sensor>
std::string key_of(const SensorSetting<Sensor>& setting) {
  return concat(setting.name, setting.is_angle ? "_degrees" : "");
}

Range in_degrees(const Range& radians) {
  constexpr double scale = 180 / pi;
  return between(std::round(radians.low * scale), std::round(radians.high * scale), Unit::Degrees)
      .usually(radians.usual_low * scale, radians.usual_high * scale);
}

template <class Sensor>
void read_sensor(const Value& value, const SensorKind<Sensor>& kind, Sensor& sensor) {
  std::vector<std::string> keys;
  for (const auto& setting : kind.settings) keys.push_back(key_of(setting));
  const Table table = value.table(keys);

  for (const auto& setting : kind.settings) {
    const auto given = table.find(key_of(setting));
    if (!given) continue;
    const Range& range = setting.range;
    if (setting.is_whole()) {
      setting.set(sensor, given->whole_number(static_cast<std::uint32_t>(range.low),
                                              static_cast<std::uint32_t>(range.high)));
    } else {
      setting.set(sensor, setting.is_angle ? read_degrees(*given, in_degrees(range))
                                           : given->number(range));
    }
  }
}

template <class Sensor>
std::vector<Sensor> read_fitted(const Table& file, const SensorKind<Sensor>& kind) {
  const auto value = file.find(kind.name);
  if (!value) return {};
  const bool is_single = kind.most == 1;
  const std::string shape = is_single ? concat("a [", kind.name, "] table")
                                      : concat("[[", kind.name, "]], with double brackets");

  std::vector<Sensor> fitted;
  for (const Value& item :
       is_single && value->is_table() ? std::vector{*value} : value->list(shape)) {
    if (fitted.size() == kind.most) {
      item.fail(concat("expected at most ", kind.most, " ", kind.name, is_single ? "" : "s"));
    }
    read_sensor(item, kind, fitted.emplace_back());
  }
  return fitted;
}

/// Leaves out corners that repeat, or that lie on the straight line between their neighbours.
void drop_needless_corners(std::vector<Vec2>& corners) {
  for (std::size_t i = corners.size(); i-- > 0 && corners.size() > 3;) {
    const std::size_t count = corners.size();
    const Segment shortcut{corners[(i + count - 1) % count], corners[(i + 1) % count]};
    if (distance(shortcut, corners[i]) < 1e-6) corners.erase(corners.begin() + static_cast<int>(i));
  }
}

void read_footprint(const Value& value, RobotSpec& spec) {
  constexpr double least_inner_radius = 0.01;  // m
  const Range radii = range_of(&RobotSpec::radius);
  const std::string shape =
      concat("a list of 3 to ", max_footprint_corners, " corners [x, y], without quotes");
  std::vector<Vec2>& corners = spec.footprint;
  for (const Value& corner : value.list(shape, 3, max_footprint_corners + 1)) {
    corners.push_back(corner.point(between(-radii.high, radii.high, Unit::Metres)));
  }
  drop_needless_corners(corners);
  if (corners.size() > max_footprint_corners) value.reject(shape);

  if (!is_convex_around_origin(corners)) std::ranges::reverse(corners);
  if (!is_convex_around_origin(corners) ||
      Hull{.corners = corners}.inner_radius() < least_inner_radius) {
    value.fail("expected the corners of a convex outline, in order, 1 cm or more around [0, 0]");
  }
  spec.radius = circumradius(corners);
  if (!radii.contains(spec.radius)) {
    value.fail(concat("its furthest corner is ", to_text(spec.radius), " m from [0, 0]; expected ",
                      radii.describe()));
  }
}

}  // namespace

std::vector<std::string> robot_file_keys() {
  std::vector<std::string> keys{"limits", "wheels", "motors", "kicker", "footprint"};
  for_each_sensor_kind([&](const auto& kind) { keys.emplace_back(kind.name); });
  return keys_of<RobotSpec>(keys);
}

RobotSpec read_robot(const Source& source, const PhysicsFile& physics, const Warnings& warnings) {
  const Table file = parse_config(source, robot_format, robot_file_keys(), warnings);
  RobotSpec spec{.name = std::filesystem::path(source.name).stem().string()};
  physics.change_delay(spec);
  file.read_quantities(spec);
  file.allow_one_of({"footprint", "radius"});
  file.allow_one_of({"footprint", "kicker"});
  if (const auto footprint = file.find("footprint")) read_footprint(*footprint, spec);
  if (const auto limits = file.find("limits")) spec.limits = read_limits(*limits);
  spec.wheels = read_wheels(file.get("wheels", "a [wheels] table"));
  if (const auto motors = file.find("motors")) {
    if (spec.is_differential()) motors->fail("expected omni wheels with motors");
    motors->table(keys_of<Motors>()).read_quantities(spec.motors.emplace());
  }
  if (const auto kicker = file.find("kicker")) {
    spec.kicker = read_kicker(*kicker, spec.radius, physics);
  }
  for_each_sensor_kind([&](const auto& kind) { spec.*kind.fitted = read_fitted(file, kind); });
  doubt_model(file, spec);

  if (source.name == league_robot && spec.kicker) {
    physics.change_limits(spec);
    physics.change(*spec.kicker);
  }
  return spec;
}

void fit_lidar(const Value& settings, RobotSpec& spec) {
  spec.lidars.resize(1);
  read_sensor(settings, lidar_kind, spec.lidars.front());
}

}  // namespace omnipitch
