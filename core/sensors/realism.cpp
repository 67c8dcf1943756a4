#include "omnipitch/core/sensors/realism.h"

#include <array>

namespace omnipitch {

Quantities<Realism> quantities_of(const Realism&) {
  constexpr Range metres = between(0, 10, Unit::Metres);
  constexpr Range noises = metres.usually(0, 0.3);
  constexpr Range seconds = between(0, 2, Unit::Seconds);
  constexpr Range losses = share_range.usually(0, 0.99);
  static constexpr auto all = std::to_array<Quantity<Realism>>({
      {"ball_noise", &Realism::ball_noise, noises},
      {"robot_noise", &Realism::robot_noise, noises},
      {"heading_noise", &Realism::heading_noise, between(0, pi, Unit::Radians).usually(0, 0.45)},
      {"ball_area_noise", &Realism::ball_area_noise, between(0, 1000, Unit::Pixels)},
      {"camera_overlap", &Realism::camera_overlap, metres},
      {"camera_position_error", &Realism::camera_position_error, metres.usually(0, 0.9)},
      {"position_offset", &Realism::position_offset, noises},
      {"least_ball_visibility", &Realism::least_ball_visibility, share_range},
      {"false_balls", &Realism::false_balls, between(0, 1000, Unit::PerSecond)},
      {"false_ball_distance", &Realism::false_ball_distance, metres.usually(0, 2)},
      {"ball_loss", &Realism::ball_loss, losses},
      {"robot_loss", &Realism::robot_loss, losses},
      {"command_loss", &Realism::command_loss, losses},
      {"response_loss", &Realism::response_loss, losses},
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
