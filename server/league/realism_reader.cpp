#include "omnipitch/server/config/table.h"
#include "omnipitch/server/league/league_options.h"

namespace omnipitch {

ssl::Realism load_realism(std::string_view reference) {
  constexpr std::uint32_t realism_format = 1;
  constexpr Range metres{.low = 0, .high = 10};
  constexpr Range seconds{.low = 0, .high = 2};
  constexpr Range share{.low = 0, .high = 1};
  constexpr Range count{.low = 0, .high = 1000};

  ssl::Realism realism;
  struct Setting {
    std::string name;
    double& value;
    Range range;
  };
  const std::vector<Setting> settings{
      {"ball_noise", realism.ball_noise, metres},
      {"robot_noise", realism.robot_noise, metres},
      {"heading_noise", realism.heading_noise, {.low = 0, .high = pi}},
      {"ball_area_noise", realism.ball_area_noise, count},
      {"camera_overlap", realism.camera_overlap, metres},
      {"camera_position_error", realism.camera_position_error, metres},
      {"position_offset", realism.position_offset, metres},
      {"least_ball_visibility", realism.least_ball_visibility, share},
      {"false_balls", realism.false_balls, count},
      {"ball_loss", realism.ball_loss, share},
      {"robot_loss", realism.robot_loss, share},
      {"command_loss", realism.command_loss, share},
      {"response_loss", realism.response_loss, share},
      {"vision_delay", realism.vision_delay, seconds},
      {"processing_time", realism.processing_time, seconds},
      {"command_delay", realism.command_delay, seconds},
  };
  std::vector<std::string> keys = names_of(settings);
  keys.emplace_back("occlusion");

  const Table file = parse_config(Sources().open(realism_files, reference), realism_format, keys);
  for (const Setting& setting : settings) file.read(setting.name, setting.value, setting.range);
  file.read("occlusion", realism.occlusion);
  return realism;
}

}  // namespace omnipitch
