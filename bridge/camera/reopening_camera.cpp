#include "omnipitch/bridge/camera/reopening_camera.h"

#include <thread>
#include <utility>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::chrono::milliseconds camera_retry_interval{200};
constexpr double camera_timeout = 5.0;  // s; a Kinect can hang without an error

class ReopeningCamera final : public Camera {
 public:
  ReopeningCamera(CameraOpener open, Notifier notify)
      : open_(std::move(open)), notify_(std::move(notify)), camera_(open_()) {}

  ReadStatus read(Picture& picture) override {
    try {
      if (!camera_) reopen();
      const ReadStatus status = camera_->read(picture);
      if (status == ReadStatus::Taken) continue_time(picture);
      if (status == ReadStatus::NotYet && !is_recording() &&
          steady_time() - received_at_ > camera_timeout) {
        throw DeviceError("the camera sends no pictures; check its power and its cable");
      }
      return status;
    } catch (const DeviceError& error) {
      camera_.reset();
      if (std::exchange(reported_problem_, error.what()) != error.what())
        notify_(reported_problem_);
      return ReadStatus::NotYet;
    }
  }

  [[nodiscard]] bool is_recording() const override { return camera_ && camera_->is_recording(); }

 private:
  void reopen() {
    std::this_thread::sleep_for(camera_retry_interval);
    camera_ = open_();
    received_at_ = steady_time();
  }

  void continue_time(Picture& picture) {
    const double now = steady_time();
    if (!reported_problem_.empty()) {
      notify_("the camera is back");
      reported_problem_.clear();
      shift_ = last_time_ + (now - taken_at_) - picture.time;
    }
    last_time_ = picture.time += shift_;
    received_at_ = taken_at_ = now;
  }

  CameraOpener open_;
  Notifier notify_;
  std::unique_ptr<Camera> camera_;  // null while it is lost
  std::string reported_problem_;    // reported once, until a picture comes
  double received_at_ = steady_time();
  double taken_at_ = received_at_;
  double last_time_ = 0.0;
  double shift_ = 0.0;
};

/// Says so where the pictures do not have the lens's size.
class SizeCheckingCamera final : public Camera {
 public:
  SizeCheckingCamera(std::unique_ptr<Camera> camera, const Lens& lens, Notifier notify)
      : camera_(std::move(camera)), lens_(lens), notify_(std::move(notify)) {}

  ReadStatus read(Picture& picture) override {
    const ReadStatus status = camera_->read(picture);
    const bool fits = picture.width == lens_.width && picture.height == lens_.height;
    if (status != ReadStatus::Taken || fits || std::exchange(has_told_, true)) return status;
    const double stretch =
        (1.0 * picture.width / picture.height) / (1.0 * lens_.width / lens_.height);
    notify_(concat("the pictures are ", picture.width, " by ", picture.height, " and lens.size is ",
                   lens_.width, " by ", lens_.height, ", so the lens is scaled to them",
                   std::abs(stretch - 1.0) < 0.01
                       ? ""
                       : ". As the shape differs too, that is a guess: calibrate again"));
    return status;
  }

  [[nodiscard]] bool is_recording() const override { return camera_->is_recording(); }

 private:
  std::unique_ptr<Camera> camera_;
  Lens lens_;
  Notifier notify_;
  bool has_told_ = false;
};

}  // namespace

std::unique_ptr<Camera> keep_open(CameraOpener open, Notifier notify) {
  return std::make_unique<ReopeningCamera>(std::move(open), std::move(notify));
}

CameraFactory reopening(std::function<std::unique_ptr<Camera>(const CameraConfig&)> open) {
  return [open = std::move(open)](const CameraConfig& config, const CameraServices& services) {
    return std::make_unique<SizeCheckingCamera>(
        keep_open([open, config] { return open(config); }, services.notify), config.lens,
        services.notify);
  };
}

}  // namespace omnipitch::bridge
