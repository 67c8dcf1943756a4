#include "omnipitch/bridge/rehearsal/demo_camera.h"

#include "omnipitch/bridge/rehearsal/renderer.h"

namespace omnipitch::bridge {
namespace {

constexpr double demo_duration = 2.0;      // s
constexpr double demo_speed = 0.4;         // m/s
constexpr double demo_circle_share = 0.7;  // of the distance to the nearest edge of the view

class DemoCamera final : public Camera {
 public:
  explicit DemoCamera(const BridgeConfig& config) : config_(config), renderer_(config, {}, 0) {
    const CameraModel camera_model(config.vision.camera.lens, config.vision.camera.pose);
    circle_.centre = camera_model.position_of(config.vision.camera.lens.centre, 0.0);
    circle_.radius = demo_circle_share * camera_model.margin(above(circle_.centre, 0.0));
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
    add_foot_mishaps(config_.rehearsal, time, bodies);
    renderer_.draw(bodies, picture);
    picture.time = time;
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  BridgeConfig config_;
  Renderer renderer_;
  Disc circle_;
  int pictures_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_demo_camera(const BridgeConfig& config) {
  return std::make_unique<DemoCamera>(config);
}

}  // namespace omnipitch::bridge
