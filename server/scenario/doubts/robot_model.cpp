#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"

namespace omnipitch {
namespace {

/// No robot is heavier than its hull filled with steel.
double most_mass(const RobotSpec& spec) {
  constexpr double steel = 8000.0;  // kg/m^3
  return steel * pi * square(spec.radius) *
         std::clamp(spec.height, 2 * spec.radius, 8 * spec.radius);
}

void doubt_inertia(const Table& file, const RobotSpec& spec) {
  if (!file.has("mass") || !file.has("inertia") || spec.mass > most_mass(spec)) return;
  const double of_disc = spec.mass * square(spec.radius) / 2;
  const Range usual = between(of_disc / 15, 4 * of_disc, Unit::KilogramSquareMetres);
  if (usual.contains(spec.inertia)) return;
  const std::string suggestion = usual.suggest_unit({&spec.inertia, 1});
  file.warn_of(
      {"inertia"},
      fmt::format("{:g} kg m^2 does not fit its mass and radius, as a disc like that has "
                  "{:.3g}; {}",
                  spec.inertia, of_disc, suggestion.empty() ? "check all three" : suggestion));
}

void doubt_wheels(const Table& table, const Table& file, const RobotSpec& spec) {
  const Wheels& wheels = spec.wheels;
  if (wheels.distance > 1.25 * spec.radius) {
    table.warn_of({"distance"},
                  fmt::format("{:g} m puts the wheels outside a robot of radius {:.3g} m; it is "
                              "from the centre, so half of the track",
                              wheels.distance, spec.radius));
  }
  if (wheels.radius > 1.5 * spec.radius) {
    table.warn_of({"radius"}, fmt::format("wheels of {:g} m are larger than a robot of radius "
                                          "{:.3g} m; it is a radius in m, not a diameter",
                                          wheels.radius, spec.radius));
  }

  const auto limits = file.find("limits");
  const bool has_top_speed = limits && limits->open_table().has("max_speed");
  const double top_speed = spec.limits.max_speed;
  constexpr double fastest_rim = 20.0;  // m/s
  if (std::isfinite(wheels.max_speed) && wheels.max_speed > std::max(fastest_rim, 5 * top_speed)) {
    table.warn_of({"max_speed"},
                  fmt::format("{:g} m/s is unusually large; it is the speed of the rim, so from "
                              "rad/s it would be {:.3g}, and from rpm {:.3g}",
                              wheels.max_speed, wheels.max_speed * wheels.radius,
                              wheels.max_speed * wheels.radius * 2 * pi / 60));
  } else if (has_top_speed && spec.limits.cones && wheels.max_speed < 0.7 * top_speed) {
    table.warn_of({"max_speed"},
                  fmt::format("at {:g} m/s the wheels keep the robot well below its "
                              "limits.max_speed of {:g} m/s; one of the two may be wrong",
                              wheels.max_speed, top_speed));
  }
}

void doubt_motors(const Table& table, const Motors& motors) {
  const double ratio = motors.back_emf_constant / motors.torque_constant;
  const double usual_torque = range_of(&Motors::torque_constant).usual_high;
  if ((ratio > 1 / 3.0 && ratio < 3.0) || motors.torque_constant > usual_torque) return;
  const std::string suggestion = between(motors.torque_constant / 1.5, motors.torque_constant * 1.5,
                                         Unit::VoltSecondsPerRadian)
                                     .suggest_unit({&motors.back_emf_constant, 1});
  table.warn_of({table.has("back_emf_constant") ? "back_emf_constant" : "torque_constant"},
                fmt::format("in N m/A and V s/rad, a motor's torque_constant and back_emf_constant "
                            "are the same, but here they are {:g} and {:g}{}",
                            motors.torque_constant, motors.back_emf_constant,
                            suggestion.empty() ? "" : "; " + suggestion));
}

}  // namespace

void doubt_model(const Table& file, const RobotSpec& spec) {
  doubt_above(file, "height", range_of(&RobotSpec::height), std::max(2.5, 8 * spec.radius));
  doubt_above(file, "mass", range_of(&RobotSpec::mass), most_mass(spec));
  doubt_inertia(file, spec);
  doubt_wheels(file.get("wheels", {}).open_table(), file, spec);
  if (const auto limits = file.find("limits")) doubt_limits(limits->open_table(), spec.radius);
  if (spec.motors) doubt_motors(file.get("motors", {}).open_table(), *spec.motors);
  if (const auto lidar = file.find("lidar"); lidar && !spec.lidars.empty()) {
    doubt_lidar((lidar->is_table() ? *lidar : lidar->list({}).front()).open_table(), spec);
  }
}

/// The smaller a robot, the faster it can spin.
void doubt_limits(const Table& limits, double robot_radius) {
  constexpr double fastest_hull = 4.6;    // m/s
  constexpr double quickest_hull = 30.0;  // m/s^2
  constexpr double fastest_spin = 85.0;   // rad/s, just under the 90 of a quarter turn in degrees
  double acceleration = 0.0;
  limits.read("max_turn_acceleration", acceleration, any_number);
  const bool is_idealised = acceleration == unlimited;
  doubt_above(
      limits, "max_turn_rate", range_of(&Limits::max_turn_rate),
      is_idealised ? fastest_spin : std::clamp(fastest_hull / robot_radius, 28.0, fastest_spin));
  doubt_above(limits, "max_turn_acceleration", range_of(&Limits::max_turn_acceleration),
              std::max(quickest_hull / robot_radius, 150.0));
}

void doubt_lidar(const Table& lidar, const RobotSpec& spec) {
  for (const char* key : {"x", "y"}) {
    doubt_above(lidar, key, coordinate_range, std::max(2 * spec.radius, 0.5));
  }
  const Lidar& fitted = spec.lidars.front();
  if (fitted.range <= spec.radius - length(Vec2{fitted.x, fitted.y})) {
    lidar.warn_of({"range"}, fmt::format("{:g} m does not reach past a hull of radius {:.3g} m",
                                         fitted.range, spec.radius));
  }
}

}  // namespace omnipitch
