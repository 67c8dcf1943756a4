#include <algorithm>

#include "omnipitch/net/ssl/setting_changes.h"
#include "omnipitch/net/ssl/settings.h"

namespace omnipitch::ssl {
namespace {

void take_limits(const pb::RobotSpecs::Limits& given, SettingChanges& changes, RobotSpec& spec) {
  double max_speed = spec.limits.max_speed;
  changes.take("vel_absolute_max", given.has_speed(), given.speed(), range_of(&Limits::max_speed),
               max_speed);
  spec.set_max_speed(max_speed);

  Limits& limits = spec.limits;
  changes.take("vel_angular_max", given.has_turn_rate(), given.turn_rate(), limits,
               &Limits::max_turn_rate);
  changes.take("acc_speedup_absolute_max", given.has_acceleration(), given.acceleration(), limits,
               &Limits::max_acceleration);
  changes.take("acc_brake_absolute_max", given.has_braking(), given.braking(), limits,
               &Limits::max_braking);
  changes.take("acc_speedup_angular_max", given.has_turn_acceleration(), given.turn_acceleration(),
               limits, &Limits::max_turn_acceleration);
}

void take_wheel_angles(const pb::RobotSpecs::WheelAngles& given, SettingChanges& changes,
                       RobotSpec& spec) {
  const std::array<double, 4> clockwise{given.front_right(), given.back_right(), given.back_left(),
                                        given.front_left()};
  // The protocol says radians, but grSim reads degrees, and its users send those.
  const bool in_degrees =
      std::ranges::any_of(clockwise, [](double angle) { return std::abs(angle) > 7.0; });
  std::vector<double> angles;
  angles.reserve(clockwise.size());
  for (const double angle : clockwise) {
    angles.push_back(wrap_angle(-angle * (in_degrees ? degree : 1.0)));
  }
  if (!are_apart(angles)) return changes.refuse("expected wheel angles at least 5 degrees apart");
  const auto is_close = [](double a, double b) { return std::abs(a - b) < 1e-4; };
  if (!std::ranges::equal(angles, spec.wheels.angles, is_close)) spec.wheels.angles = angles;
  spec.wheels.layout = WheelLayout::Omni;
}

void take_kicker(const pb::RobotSpecs& given, double ball_radius, SettingChanges& changes,
                 RobotSpec& spec, Problems& problems) {
  if (!spec.kicker) return;
  Kicker& kicker = *spec.kicker;
  const Range faces = face_distances(spec.radius);
  changes.take("max_linear_kick_speed", given.has_max_kick_speed(), given.max_kick_speed(), kicker,
               &Kicker::max_kick_speed);
  changes.take("max_chip_kick_speed", given.has_max_chip_speed(), given.max_chip_speed(), kicker,
               &Kicker::max_chip_speed);
  changes.take("center_to_dribbler", given.has_centre_to_dribbler(), given.centre_to_dribbler(),
               {.low = faces.low, .high = spec.radius}, kicker.face_distance);
  for (const pb::Payload& payload : given.custom()) {
    pb::KickerPayload extra;
    if (!open_payload(payload, "RobotSpecErForce", extra, problems)) continue;
    changes.take("dribbler_width", extra.has_dribbler_width(), extra.dribbler_width(),
                 positive(2 * spec.radius), kicker.width);
    changes.take("shoot_radius", extra.has_centre_to_held_ball() && !given.has_centre_to_dribbler(),
                 extra.centre_to_held_ball() - ball_radius, {.low = 0, .high = 1},
                 kicker.face_distance);
  }
  kicker.face_distance = std::clamp(kicker.face_distance, faces.low, faces.high);
}

/// Returns whether that is a change.
bool give_model(World& world, BodyId robot, const RobotSpec& spec) {
  if (spec == world.spec_of(robot)) return false;
  // Keep each distinct model once, and drop unused ones.
  std::vector<RobotSpec> models;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    Body& body = world.bodies[id];
    if (body.kind != BodyKind::Robot) continue;
    const RobotSpec& own = id == robot ? spec : world.spec_of(id);
    const auto index = static_cast<std::uint32_t>(std::ranges::find(models, own) - models.begin());
    if (index == models.size()) models.push_back(own);
    body.radius = own.radius;
    body.height = own.height;
    body.model = index;
  }
  world.models = std::move(models);
  return true;
}

}  // namespace

std::optional<BodyId> find_named(const World& world, Team team, std::uint32_t number,
                                 Problems& problems) {
  const auto robot = find_player(world, team, number);
  if (!robot) {
    problems.push_back({"UNKNOWN_ROBOT", "there is no robot " + std::to_string(number) +
                                             " of the team '" + std::string(name_of(team)) +
                                             "'; expected blue or yellow, 0 to 15"});
  }
  return robot;
}

bool adopt_specs(const pb::RobotSpecs& given, World& world, Problems& problems) {
  const auto robot =
      find_named(world, from_league(given.robot().team()), given.robot().id(), problems);
  if (!robot) return false;

  RobotSpec spec = world.spec_of(*robot);
  SettingChanges changes("INVALID_SPEC", problems);
  changes.take("radius", given.has_radius(), given.radius(), {.low = 0.02, .high = 0.3},
               spec.radius);
  changes.take("height", given.has_height(), given.height(), positive(1), spec.height);
  changes.take("mass", given.has_mass(), given.mass(), {.low = 0.01, .high = 100}, spec.mass);
  take_limits(given.limits(), changes, spec);
  if (given.has_wheel_angles()) take_wheel_angles(given.wheel_angles(), changes, spec);
  take_kicker(given, world.ball_spec.radius, changes, spec, problems);
  return changes.is_valid() && give_model(world, *robot, spec);
}

}  // namespace omnipitch::ssl
