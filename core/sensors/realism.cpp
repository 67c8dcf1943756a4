#include "omnipitch/core/sensors/realism.h"

#include <array>

namespace omnipitch {

Quantities<Realism> quantities_of(const Realism&) {
  constexpr Range metres{.low = 0, .high = 10};
  constexpr Range seconds{.low = 0, .high = 2};
  constexpr Range count{.low = 0, .high = 1000};
  static constexpr auto all = std::to_array<Quantity<Realism>>({
      {"ball_noise", &Realism::ball_noise, metres},
      {"robot_noise", &Realism::robot_noise, metres},
      {"heading_noise", &Realism::heading_noise, {.low = 0, .high = pi}},
      {"ball_area_noise", &Realism::ball_area_noise, count},
      {"camera_overlap", &Realism::camera_overlap, metres},
      {"camera_position_error", &Realism::camera_position_error, metres},
      {"position_offset", &Realism::position_offset, metres},
      {"least_ball_visibility", &Realism::least_ball_visibility, share_range},
      {"false_balls", &Realism::false_balls, count},
      {"false_ball_distance", &Realism::false_ball_distance, metres},
      {"ball_loss", &Realism::ball_loss, share_range},
      {"robot_loss", &Realism::robot_loss, share_range},
      {"command_loss", &Realism::command_loss, share_range},
      {"response_loss", &Realism::response_loss, share_range},
      {"vision_delay", &Realism::vision_delay, seconds},
      {"processing_time", &Realism::processing_time, seconds},
      {"command_delay", &Realism::command_delay, seconds},
  });
  return all;
}

CameraSpec camera_like(const Realism& realism, double frame_rate) {
  return {.position_noise = std::min(std::max(realism.robot_noise, realism.ball_noise),
                                     range_of(&CameraSpec::position_noise).high),
          .heading_noise = realism.heading_noise,
          .delay = realism.vision_delay,
          .frame_loss = realism.robot_loss,
          .frame_rate = frame_rate,
          .occlusion = realism.occlusion,
          .least_ball_visibility = realism.least_ball_visibility,
          .ball_loss = std::max(realism.ball_loss - realism.robot_loss, 0.0),
          .false_balls = realism.false_balls,
          .false_ball_distance = realism.false_ball_distance,
          .parallax = true};
}

Vec2 false_ball_place(const Body& robot, const BodyState& state, double ahead) {
  // The league's robots have a red light at the ball sensor.
  const Vec2 offset = ahead > 0.0 ? Vec2{ahead, 0.0} : Vec2{0.8, 0.4} * robot.radius;
  return state.position + rotated(offset, state.heading);
}

}  // namespace omnipitch
