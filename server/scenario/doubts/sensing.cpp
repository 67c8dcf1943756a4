#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"

namespace omnipitch {

void doubt_exact_sensing(const Table& sensing) {
  for (const std::string& key : sensing.keys()) {
    const Value value = sensing.get(key, {});
    const bool asks_for_nothing = value.is_number() ? value.number() == 0.0
                                  : value.is_text() ? key == "mode" || value.text() == "perfect"
                                                    : !value.flag();
    if (!asks_for_nothing) value.warn(R"(it does nothing unless mode = "camera")");
  }
}

void doubt_camera(const Table& sensing, const CameraSpec& camera, const World& world) {
  if (camera.delay > 0.0 && world.ticks_in(camera.delay) == 0) {
    sensing.warn_of(
        {"delay"}, fmt::format("it does nothing, as {:g} s is less than half a tick at a tick_rate "
                               "of {:g} Hz",
                               camera.delay, world.tick_rate));
  }

  const auto warn_if = [&](bool is_idle, const char* key, const char* reason) {
    if (is_idle) sensing.warn_of({key}, fmt::format("it does nothing {}", reason));
  };
  if (!world.ball) {
    constexpr const char* no_ball = "in a scenario without a ball";
    warn_if(camera.occlusion, "occlusion", no_ball);
    warn_if(camera.parallax, "parallax", no_ball);
    warn_if(camera.ball_loss > 0.0, "ball_loss", no_ball);
    warn_if(camera.false_balls > 0.0, "false_balls", no_ball);
  } else {
    warn_if(camera.false_balls > 0.0 && !camera.occlusion && camera.ball_loss == 0.0, "false_balls",
            "without occlusion or ball_loss, as they show only while the true ball does not");
  }
  warn_if(!camera.occlusion, "least_ball_visibility", "unless occlusion = true");
  warn_if(camera.false_balls == 0.0 && camera.false_ball_distance > 0.0, "false_ball_distance",
          "while false_balls is 0");
}

}  // namespace omnipitch
