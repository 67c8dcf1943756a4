#include "omnipitch/net/ssl/realism.h"

#include <array>

namespace omnipitch::ssl {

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

}  // namespace omnipitch::ssl
