#include "omnipitch/bridge/camera/camera.h"

#include <thread>
#include <utility>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"

namespace omnipitch::bridge {
namespace {

constexpr std::chrono::milliseconds camera_retry_gap{200};
constexpr double longest_camera_silence = 5.0;  // s; a Kinect can hang without an error

class ReopeningCamera final : public Camera {
 public:
  ReopeningCamera(CameraOpener open, Notes notes)
      : open_(std::move(open)), notes_(std::move(notes)), camera_(open_()) {}

  Shot read(Picture& picture) override {
    try {
      if (!camera_) reopen();
      const Shot shot = camera_->read(picture);
      if (shot == Shot::Taken) continue_time(picture);
      if (shot == Shot::NotYet && !is_recording() &&
          steady_time() - heard_at_ > longest_camera_silence) {
        throw DeviceError("the camera sends no pictures; check its power and its cable");
      }
      return shot;
    } catch (const DeviceError& error) {
      camera_.reset();
      if (std::exchange(complaint_, error.what()) != error.what()) notes_(complaint_);
      return Shot::NotYet;
    }
  }

  [[nodiscard]] bool is_recording() const override { return camera_ && camera_->is_recording(); }

 private:
  void reopen() {
    std::this_thread::sleep_for(camera_retry_gap);
    camera_ = open_();
    heard_at_ = steady_time();
  }

  void continue_time(Picture& picture) {
    const double now = steady_time();
    if (!complaint_.empty()) {
      notes_("the camera is back");
      complaint_.clear();
      shift_ = last_time_ + (now - taken_at_) - picture.time;
    }
    last_time_ = picture.time += shift_;
    heard_at_ = taken_at_ = now;
  }

  CameraOpener open_;
  Notes notes_;
  std::unique_ptr<Camera> camera_;  // null while it is lost
  std::string complaint_;           // said once, until a picture comes
  double heard_at_ = steady_time();
  double taken_at_ = heard_at_;
  double last_time_ = 0.0;
  double shift_ = 0.0;
};

}  // namespace

std::unique_ptr<Camera> keep_open(CameraOpener open, Notes notes) {
  return std::make_unique<ReopeningCamera>(std::move(open), std::move(notes));
}

std::unique_ptr<Camera> open_camera(const CameraConfig& config, Notes notes) {
  return keep_open(
      [config] {
        return config.kind == CameraKind::Kinect ? open_kinect(config) : open_video(config);
      },
      std::move(notes));
}

}  // namespace omnipitch::bridge
