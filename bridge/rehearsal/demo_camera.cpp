#include "omnipitch/bridge/rehearsal/demo_camera.h"

#include "omnipitch/bridge/rehearsal/renderer.h"
#include "omnipitch/bridge/vision/detector.h"

namespace omnipitch::bridge {
namespace {

constexpr double parade_time = 2.0;   // s
constexpr double parade_speed = 0.4;  // m/s
constexpr double parade_share = 0.7;  // of the way from the middle of the view to its nearest edge

class Parade final : public Camera {
 public:
  explicit Parade(const BridgeConfig& config) : config_(config), renderer_(config, {}, 0) {
    const Optics optics(config.camera.lens, config.camera.pose);
    circle_.centre = optics.place_of(config.camera.lens.centre, 0.0);
    circle_.radius = parade_share * optics.margin(above(circle_.centre, 0.0));
  }

  Shot read(Picture& picture) override {
    const double time = pictures_++ / config_.camera.frame_rate;
    if (time >= parade_time) return Shot::Ended;

    const std::vector<Target> targets = config_.targets();
    std::vector<Figure> figures;
    double angle = time * parade_speed / circle_.radius;
    for (const Target& target : targets) {
      figures.push_back({.marker = target.marker,
                         .position = circle_.centre + direction(angle) * circle_.radius,
                         .heading = angle + pi / 2,
                         .height = target.height.value_or(Figure{}.height),
                         .radius = radius_of(target.marker)});
      angle += 2 * pi / static_cast<double>(targets.size());
    }
    add_feet(config_.rehearsal, time, figures);
    renderer_.draw(figures, picture);
    picture.time = time;
    return Shot::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  BridgeConfig config_;
  Renderer renderer_;
  Disc circle_;
  int pictures_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_parade(const BridgeConfig& config) {
  return std::make_unique<Parade>(config);
}

}  // namespace omnipitch::bridge
