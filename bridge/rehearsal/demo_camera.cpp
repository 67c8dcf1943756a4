#include "omnipitch/bridge/rehearsal/demo_camera.h"

#include "omnipitch/bridge/rehearsal/renderer.h"
#include "omnipitch/bridge/vision/floor_tags.h"

namespace omnipitch::bridge {
namespace {

constexpr double demo_duration = 2.0;      // s
constexpr double demo_speed = 0.4;         // m/s
constexpr double demo_circle_share = 0.7;  // of the distance to the nearest edge of the view

class DemoCamera final : public Camera {
 public:
  DemoCamera(const BridgeConfig& config, std::optional<Vec2> tag_rectangle)
      : config_(config), tag_rectangle_(tag_rectangle), renderer_(config, {}, 0) {
    const CameraModel camera_model = config.true_camera();
    circle_.centre = camera_model.position_of(camera_model.lens().centre, 0.0);
    circle_.radius = demo_circle_share * camera_model.margin(above(circle_.centre, 0.0));
    if (tag_rectangle) circle_ = {.radius = std::min(tag_rectangle->x, tag_rectangle->y) / 3};
  }

  ReadStatus read(Picture& picture) override {
    const double time = pictures_++ / config_.vision.camera.frame_rate;
    if (time >= demo_duration) return ReadStatus::Ended;

    const std::vector<Target> targets = config_.targets();
    std::vector<RenderBody> bodies;
    double angle = time * demo_speed / circle_.radius;
    for (const Target& target : targets) {
      bodies.push_back({.marker = target.marker,
                        .position = circle_.centre + direction(angle) * circle_.radius,
                        .heading = angle + pi / 2,
                        .height = target.height.value_or(RenderBody{}.height),
                        .radius = target.marker.radius});
      angle += 2 * pi / static_cast<double>(targets.size());
    }
    for (const FloorTag& tag :
         std::span(floor_tags).first(tag_rectangle_ ? floor_tags.size() : 0)) {
      bodies.push_back({.marker = tag_marker(tag.top),
                        .position = place_of(tag, *tag_rectangle_),
                        .height = 0.0});
    }
    add_mishap_bodies(config_, time, bodies);
    renderer_.draw(bodies, picture);
    picture.time = time;
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  BridgeConfig config_;
  std::optional<Vec2> tag_rectangle_;
  Renderer renderer_;
  Disc circle_;
  int pictures_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_demo_camera(const BridgeConfig& config,
                                         std::optional<Vec2> tag_rectangle) {
  return std::make_unique<DemoCamera>(config, tag_rectangle);
}

}  // namespace omnipitch::bridge
