#include "omnipitch/bridge/real_hardware.h"

#include <utility>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/bridge/camera/feed.h"
#include "omnipitch/bridge/links/link_thread.h"
#include "omnipitch/bridge/links/stop_on_signals.h"

namespace omnipitch::bridge {
namespace {

constexpr double first_picture_timeout = 10.0;  // s

class RealHardware final : public Hardware {
 public:
  RealHardware(const BridgeConfig& config, std::unique_ptr<Camera> camera, const Notifier& notify)
      : feed_(std::move(camera), config.vision.camera.latency, notify),
        first_(feed_.take(first_picture_timeout)) {
    if (first_ == nullptr)
      throw DeviceError("the camera gives no picture; try it with 'omnipitch track'");
    for (const RobotConfig& robot : config.robots) {
      links_.push_back(robot.link
                           ? std::make_unique<LinkThread>(robot.target.name, *robot.link, notify)
                           : nullptr);
    }
  }

  ~RealHardware() override {
    for (const auto& link : links_) {
      if (link) link->request_stop();
    }
  }

  [[nodiscard]] double now() const override { return steady_time(); }
  void end_tick() override {}

  const Picture* take_picture() override {
    const Picture* first = std::exchange(first_, nullptr);
    const Picture* newer = feed_.take();
    return newer != nullptr ? newer : first;
  }

  void send(std::size_t robot, const Order& order) override {
    if (links_[robot]) links_[robot]->send(order);
  }

  [[nodiscard]] Telemetry telemetry(std::size_t robot) const override {
    return links_[robot] ? links_[robot]->telemetry() : Telemetry{};
  }

  bool was_suspended() override {
    const std::uint32_t count = suspension_count();
    return std::exchange(suspensions_, count) != count;
  }

  bool place(const Placement& /*placement*/) override { return false; }

 private:
  std::uint32_t suspensions_ = suspension_count();
  CameraFeed feed_;
  const Picture* first_;
  std::vector<std::unique_ptr<LinkThread>> links_;  // null for a robot that is only watched
};

}  // namespace

std::unique_ptr<Hardware> open_real_hardware(const BridgeConfig& config,
                                             std::unique_ptr<Camera> camera,
                                             const Notifier& notify) {
  return std::make_unique<RealHardware>(config, std::move(camera), notify);
}

}  // namespace omnipitch::bridge
