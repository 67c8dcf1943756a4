#include "omnipitch/net/ssl/settings.h"

#include <algorithm>

#include "omnipitch/core/catalog.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

constexpr double nanosecond = 1e-9;  // s
constexpr Range probability{.low = 0, .high = 1};

/// So strong that the ball is as good as glued to the dribbler.
constexpr double glue_grip = 500.0;  // m/s^2

/// Copies the values that are given, and notes whether they are all in range and any is new.
class Changes {
 public:
  Changes(const char* code, Problems& problems) : code_(code), problems_(problems) {}

  void take(const char* name, bool is_given, double value, const Range& range, double& into) {
    if (!is_given) return;
    value = decimal(value);
    if (!range.contains(value)) {
      return refuse(std::string(name) + " is " + to_text(value) + " in SI units; expected " +
                    range.describe());
    }
    is_new_ = is_new_ || value != into;
    into = value;
  }

  void refuse(const std::string& reason) {
    problems_.push_back({code_, reason});
    is_valid_ = false;
  }

  [[nodiscard]] bool is_valid() const { return is_valid_; }
  [[nodiscard]] bool is_new() const { return is_new_; }

 private:
  const char* code_;
  Problems& problems_;
  bool is_valid_ = true;
  bool is_new_ = false;
};

/// Reads the payload if its type is `name`, in any package.
template <class Message>
bool open_payload(const pb::Payload& payload, const std::string& name, Message& into,
                  Problems& problems) {
  const std::string& url = payload.type_url();
  if (url.substr(url.find_last_of("/.") + 1) != name) {
    problems.push_back({"UNSUPPORTED_PAYLOAD", quote(url) + " is ignored; expected " + name});
    return false;
  }
  if (parse(bytes_of(payload.value()), into)) return true;
  problems.push_back({"UNREADABLE", "the payload is no valid " + name});
  return false;
}

/// Older senders give the defence area only as lines. Its front is one of them.
void take_defence_area(const pb::FieldSize& field, Changes& changes, Pitch& pitch) {
  const auto front = std::ranges::find(field.lines(), "LeftPenaltyStretch", &pb::FieldLine::name);
  const bool has_front = front != field.lines().end();
  double depth = field.penalty_area_depth();
  double width = field.penalty_area_width();
  if (has_front && !field.has_penalty_area_depth())
    depth = field.length() / 2.0 - std::abs(front->from().x());
  if (has_front && !field.has_penalty_area_width())
    width = std::abs(front->to().y() - front->from().y());

  changes.take(
      "the penalty area's depth", true,
      has_front || field.has_penalty_area_depth() ? depth / millimetres : pitch.defence_depth,
      positive(pitch.length / 3), pitch.defence_depth);
  changes.take(
      "the penalty area's width", true,
      has_front || field.has_penalty_area_width() ? width / millimetres : pitch.defence_width,
      positive(pitch.width), pitch.defence_width);
}

void take_pitch(const pb::FieldSize& field, Changes& changes, Pitch& pitch) {
  const auto take = [&](const char* name, bool is_given, double value, Range range, double& into) {
    changes.take(name, is_given, value / millimetres, range, into);
  };
  constexpr Range side{.low = 1, .high = 100};
  take("field_length", true, field.length(), side, pitch.length);
  take("field_width", true, field.width(), side, pitch.width);
  take("goal_width", true, field.goal_width(), positive(pitch.width), pitch.goal_width);
  take("goal_depth", true, field.goal_depth(), positive(2), pitch.goal_depth);
  take("goal_height", field.has_goal_height(), field.goal_height(), positive(2), pitch.goal_height);
  take("boundary_width", true, field.boundary_width(), {.low = 0, .high = 10}, pitch.side_margin);
  // The goal must fit in front of the wall.
  const int end = field.has_boundary_width_goal_line() ? field.boundary_width_goal_line()
                                                       : field.boundary_width();
  take("boundary_width_goal_line", true, std::max(1.0 * end, field.goal_depth() + 20.0),
       positive(10), pitch.end_margin);
  take("center_circle_radius", field.has_centre_circle_radius(), field.centre_circle_radius(),
       positive(pitch.width / 2), pitch.centre_circle_radius);
  take_defence_area(field, changes, pitch);
}

void take_ball(const pb::Geometry& geometry, Changes& changes, BallSpec& ball) {
  changes.take("ball_radius", geometry.field().has_ball_radius(),
               geometry.field().ball_radius() / millimetres, {.low = 0.01, .high = 0.05},
               ball.radius);
  const bool has_straight = geometry.models().has_straight();
  const auto& straight = geometry.models().straight();
  changes.take("-acc_slide", has_straight, -straight.sliding_acceleration(), positive(100),
               ball.sliding_decel);
  changes.take("-acc_roll", has_straight, -straight.rolling_acceleration(), positive(100),
               ball.rolling_decel);
  changes.take("k_switch", has_straight, straight.rolling_ratio(), probability, ball.rolling_ratio);
  const bool has_chip = geometry.models().has_chip();
  const auto& chip = geometry.models().chip();
  changes.take("damping_xy_first_hop", has_chip, chip.first_carry(), probability,
               ball.first_bounce_carry);
  changes.take("damping_xy_other_hops", has_chip, chip.later_carry(), probability,
               ball.later_bounce_carry);
  changes.take("damping_z", has_chip, chip.bounce(), {.low = 0, .high = 0.95}, ball.bounce);
}

void take_limits(const pb::RobotSpecs::Limits& given, Changes& changes, RobotSpec& spec) {
  Limits& limits = spec.limits;
  const double old_speed = limits.max_speed;
  changes.take("vel_absolute_max", given.has_speed(), given.speed(), positive(100),
               limits.max_speed);
  changes.take("vel_angular_max", given.has_turn_rate(), given.turn_rate(), positive(100),
               limits.max_turn_rate);
  changes.take("acc_speedup_absolute_max", given.has_acceleration(), given.acceleration(),
               positive(unlimited), limits.max_acceleration);
  changes.take("acc_brake_absolute_max", given.has_braking(), given.braking(), positive(unlimited),
               limits.max_braking);
  changes.take("acc_speedup_angular_max", given.has_turn_acceleration(), given.turn_acceleration(),
               positive(unlimited), limits.max_turn_acceleration);
  // Wheels without motors grow with the limit, or they would hold the robot to less.
  if (!spec.motors) spec.wheels.max_speed *= std::max(1.0, limits.max_speed / old_speed);
}

void take_wheel_angles(const pb::RobotSpecs::WheelAngles& given, Changes& changes,
                       RobotSpec& spec) {
  const std::array<double, 4> clockwise{given.front_right(), given.back_right(), given.back_left(),
                                        given.front_left()};
  // The protocol says radians, but grSim reads degrees, and its users send those.
  const bool in_degrees =
      std::ranges::any_of(clockwise, [](double angle) { return std::abs(angle) > 7.0; });
  std::vector<double> angles;
  for (const double angle : clockwise) {
    const double ours = wrap_angle(-angle * (in_degrees ? degree : 1.0));
    const auto is_apart = [&](double other) {
      return std::abs(wrap_angle(ours - other)) > 5 * degree;
    };
    if (!std::isfinite(ours) || !std::ranges::all_of(angles, is_apart)) {
      return changes.refuse("expected wheel angles at least 5 degrees apart");
    }
    angles.push_back(ours);
  }
  const auto is_close = [](double a, double b) { return std::abs(a - b) < 1e-4; };
  if (!std::ranges::equal(angles, spec.wheels.angles, is_close)) spec.wheels.angles = angles;
  spec.wheels.layout = WheelLayout::Omni;
}

void take_kicker(const pb::RobotSpecs& given, double ball_radius, Changes& changes, RobotSpec& spec,
                 Problems& problems) {
  if (!spec.kicker) return;
  Kicker& kicker = *spec.kicker;
  constexpr Range kick_speeds{.low = 0, .high = 100};
  const Range faces{.low = spec.radius / 2, .high = spec.radius};
  changes.take("max_linear_kick_speed", given.has_max_kick_speed(), given.max_kick_speed(),
               kick_speeds, kicker.max_kick_speed);
  changes.take("max_chip_kick_speed", given.has_max_chip_speed(), given.max_chip_speed(),
               kick_speeds, kicker.max_chip_speed);
  changes.take("center_to_dribbler", given.has_centre_to_dribbler(), given.centre_to_dribbler(),
               faces, kicker.face_distance);
  for (const pb::Payload& payload : given.custom()) {
    pb::KickerPayload extra;
    if (!open_payload(payload, "RobotSpecErForce", extra, problems)) continue;
    changes.take("dribbler_width", extra.has_dribbler_width(), extra.dribbler_width(),
                 positive(2 * spec.radius), kicker.width);
    changes.take("shoot_radius", extra.has_centre_to_held_ball() && !given.has_centre_to_dribbler(),
                 extra.centre_to_held_ball() - ball_radius, {.low = 0, .high = 1},
                 kicker.face_distance);
  }
  kicker.face_distance = std::clamp(kicker.face_distance, faces.low, 0.99 * spec.radius);
}

/// Returns whether that is a change.
bool give_model(World& world, BodyId robot, const RobotSpec& spec) {
  if (spec == world.spec_of(robot)) return false;
  // Each distinct model stands once, and none that is unused.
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

bool adopt_specs(const pb::RobotSpecs& given, World& world, Problems& problems) {
  const auto robot =
      find_named(world, from_league(given.robot().team()), given.robot().id(), problems);
  if (!robot) return false;

  RobotSpec spec = world.spec_of(*robot);
  Changes changes("INVALID_SPEC", problems);
  changes.take("radius", given.has_radius(), given.radius(), {.low = 0.02, .high = 0.3},
               spec.radius);
  changes.take("height", given.has_height(), given.height(), positive(1), spec.height);
  changes.take("mass", given.has_mass(), given.mass(), {.low = 0.01, .high = 100}, spec.mass);
  take_limits(given.limits(), changes, spec);
  if (given.has_wheel_angles()) take_wheel_angles(given.wheel_angles(), changes, spec);
  take_kicker(given, world.ball_spec.radius, changes, spec, problems);
  return changes.is_valid() && give_model(world, *robot, spec);
}

bool set_glue(World& world, bool glued) {
  bool changed = false;
  for (RobotSpec& spec : world.models) {
    if (!spec.kicker || (spec.kicker->dribbler_grip == glue_grip) == glued) continue;
    spec.kicker->dribbler_grip = glued ? glue_grip : Kicker{}.dribbler_grip;
    changed = true;
  }
  return changed;
}

void take_realism(const pb::RealismPayload& given, Changes& changes, Realism& realism) {
  constexpr Range metres{.low = 0, .high = 10};
  constexpr Range seconds{.low = 0, .high = 2};
  const auto in_seconds = [](auto nanoseconds) {
    return static_cast<double>(nanoseconds) * nanosecond;
  };
  changes.take("stddev_ball_p", given.has_ball_noise(), given.ball_noise(), metres,
               realism.ball_noise);
  changes.take("stddev_robot_p", given.has_robot_noise(), given.robot_noise(), metres,
               realism.robot_noise);
  changes.take("stddev_robot_phi", given.has_heading_noise(), given.heading_noise(),
               {.low = 0, .high = pi}, realism.heading_noise);
  changes.take("stddev_ball_area", given.has_ball_area_noise(), given.ball_area_noise(),
               {.low = 0, .high = 1e3}, realism.ball_area_noise);
  changes.take("ball_visibility_threshold", given.has_least_ball_visibility(),
               given.least_ball_visibility(), probability, realism.least_ball_visibility);
  changes.take("camera_overlap", given.has_camera_overlap(), given.camera_overlap(), metres,
               realism.camera_overlap);
  changes.take("dribbler_ball_detections", given.has_false_balls(), given.false_balls(),
               {.low = 0, .high = 1e3}, realism.false_balls);
  changes.take("camera_position_error", given.has_camera_position_error(),
               given.camera_position_error(), metres, realism.camera_position_error);
  changes.take("object_position_offset", given.has_position_offset(), given.position_offset(),
               metres, realism.position_offset);
  changes.take("robot_command_loss", given.has_command_loss(), given.command_loss(), probability,
               realism.command_loss);
  changes.take("robot_response_loss", given.has_response_loss(), given.response_loss(), probability,
               realism.response_loss);
  changes.take("missing_ball_detections", given.has_ball_loss(), given.ball_loss(), probability,
               realism.ball_loss);
  changes.take("missing_robot_detections", given.has_robot_loss(), given.robot_loss(), probability,
               realism.robot_loss);
  changes.take("vision_delay", given.has_vision_delay(), in_seconds(given.vision_delay()), seconds,
               realism.vision_delay);
  changes.take("vision_processing_time", given.has_processing_time(),
               in_seconds(given.processing_time()), seconds, realism.processing_time);
  changes.take("command_delay", given.has_command_delay(), in_seconds(given.command_delay()),
               seconds, realism.command_delay);
  if (given.has_occlusion()) realism.occlusion = given.occlusion();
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

bool adopt_geometry(const pb::Geometry& geometry, World& world, Problems& problems) {
  Changes changes("INVALID_GEOMETRY", problems);
  Pitch pitch = world.pitch;
  BallSpec ball = world.ball_spec;
  take_pitch(geometry.field(), changes, pitch);
  take_ball(geometry, changes, ball);
  if (!changes.is_valid() || !changes.is_new()) return false;

  world.pitch = pitch;
  std::erase_if(world.walls, [](const Wall& wall) { return wall.kind != WallKind::Inner; });
  const std::vector<Wall> outer = walls_of(pitch);
  world.walls.insert(world.walls.begin(), outer.begin(), outer.end());
  world.ball_spec = ball;
  if (world.ball) {
    world.bodies[*world.ball].radius = ball.radius;
    world.bodies[*world.ball].height = 2 * ball.radius;
  }
  return true;
}

void read_settings(const pb::SimulatorConfig& config, const World& world, const Realism& realism,
                   ControlRequest& into) {
  World changed = world;
  bool is_new = config.has_geometry() && adopt_geometry(config.geometry(), changed, into.problems);
  for (const pb::RobotSpecs& specs : config.robots()) {
    if (adopt_specs(specs, changed, into.problems)) is_new = true;
  }
  for (const pb::Payload& payload : config.realism().custom()) {
    pb::RealismPayload given;
    if (!open_payload(payload, "RealismConfigErForce", given, into.problems)) continue;
    Changes changes("INVALID_REALISM", into.problems);
    Realism merged = into.realism.value_or(realism);
    take_realism(given, changes, merged);
    if (!changes.is_valid()) continue;
    into.realism = merged;
    if (given.has_simulate_dribbling() && set_glue(changed, !given.simulate_dribbling()))
      is_new = true;
  }
  if (is_new) into.world = std::move(changed);

  if (!config.has_vision_port()) return;
  if (config.vision_port() == 0 || config.vision_port() > UINT16_MAX) {
    into.problems.push_back({"INVALID_PORT", "expected a vision_port from 1 to 65535"});
  } else {
    into.vision_port = config.vision_port();
  }
}

}  // namespace omnipitch::ssl
