#include "omnipitch/net/ssl/settings.h"

#include "omnipitch/net/ssl/setting_changes.h"

namespace omnipitch::ssl {
namespace {

constexpr double nanosecond = 1e-9;  // s

/// So strong that the ball is as good as glued to the dribbler.
constexpr double glue_grip = 500.0;  // m/s^2

bool set_glue(World& world, bool glued) {
  bool changed = false;
  for (RobotSpec& spec : world.models) {
    if (!spec.kicker || (spec.kicker->dribbler_grip == glue_grip) == glued) continue;
    spec.kicker->dribbler_grip = glued ? glue_grip : Kicker{}.dribbler_grip;
    changed = true;
  }
  return changed;
}

void take_realism(const pb::RealismPayload& given, SettingChanges& changes, Realism& realism) {
  const auto in_seconds = [](auto nanoseconds) {
    return static_cast<double>(nanoseconds) * nanosecond;
  };
  changes.take("stddev_ball_p", given.has_ball_noise(), given.ball_noise(), realism,
               &Realism::ball_noise);
  changes.take("stddev_robot_p", given.has_robot_noise(), given.robot_noise(), realism,
               &Realism::robot_noise);
  changes.take("stddev_robot_phi", given.has_heading_noise(), given.heading_noise(), realism,
               &Realism::heading_noise);
  changes.take("stddev_ball_area", given.has_ball_area_noise(), given.ball_area_noise(), realism,
               &Realism::ball_area_noise);
  changes.take("ball_visibility_threshold", given.has_least_ball_visibility(),
               given.least_ball_visibility(), realism, &Realism::least_ball_visibility);
  changes.take("camera_overlap", given.has_camera_overlap(), given.camera_overlap(), realism,
               &Realism::camera_overlap);
  changes.take("dribbler_ball_detections", given.has_false_balls(), given.false_balls(), realism,
               &Realism::false_balls);
  changes.take("camera_position_error", given.has_camera_position_error(),
               given.camera_position_error(), realism, &Realism::camera_position_error);
  changes.take("object_position_offset", given.has_position_offset(), given.position_offset(),
               realism, &Realism::position_offset);
  changes.take("robot_command_loss", given.has_command_loss(), given.command_loss(), realism,
               &Realism::command_loss);
  changes.take("robot_response_loss", given.has_response_loss(), given.response_loss(), realism,
               &Realism::response_loss);
  changes.take("missing_ball_detections", given.has_ball_loss(), given.ball_loss(), realism,
               &Realism::ball_loss);
  changes.take("missing_robot_detections", given.has_robot_loss(), given.robot_loss(), realism,
               &Realism::robot_loss);
  changes.take("vision_delay", given.has_vision_delay(), in_seconds(given.vision_delay()), realism,
               &Realism::vision_delay);
  changes.take("vision_processing_time", given.has_processing_time(),
               in_seconds(given.processing_time()), realism, &Realism::processing_time);
  changes.take("command_delay", given.has_command_delay(), in_seconds(given.command_delay()),
               realism, &Realism::command_delay);
  if (given.has_occlusion()) realism.occlusion = given.occlusion();
}

}  // namespace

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
    SettingChanges changes("INVALID_REALISM", into.problems);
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
