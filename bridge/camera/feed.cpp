#include "omnipitch/bridge/camera/feed.h"

#include <condition_variable>
#include <mutex>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"

namespace omnipitch::bridge {
namespace {

constexpr double camera_closing_time = 1.0;  // s

/// Maps a camera's clock to ours. Its timestamps are regular, and jitter only ever delays an
/// arrival.
class ClockOffset {
 public:
  double arrival_of(double stamp, double now) {
    constexpr double drift_share = 0.05;  // of each delay that is put down to the clocks' drift
    const double lag = now - stamp;
    offset_ = lag < offset_ ? lag : offset_ + drift_share * (lag - offset_);
    return stamp + offset_;
  }

 private:
  double offset_ = unlimited;
};

}  // namespace

struct CameraFeed::Shared {
  std::mutex mutex;
  std::condition_variable changed;
  Picture newest;
  bool has_new_picture = false;
  bool should_stop = false;
  bool has_stopped = false;

  /// Whether `flag` is set within `seconds`.
  bool await(const bool& flag, double seconds) {
    std::unique_lock lock(mutex);
    if (seconds <= 0.0) return flag;
    return changed.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return flag; });
  }

  void raise(bool& flag) {
    const std::scoped_lock lock(mutex);
    flag = true;
    changed.notify_all();
  }

  void capture(Camera& camera, double latency) {
    Picture picture;
    ClockOffset offset;
    const double start = steady_time();
    while (!await(should_stop, 0.0)) {
      const ReadStatus status = camera.read(picture);
      if (status == ReadStatus::Ended) throw DeviceError("the recording has ended");
      if (status == ReadStatus::NotYet) continue;
      if (camera.is_recording()) await(should_stop, start + picture.time - steady_time());

      picture.time = offset.arrival_of(picture.time, steady_time()) - latency;
      const std::scoped_lock lock(mutex);
      std::swap(picture, newest);
      has_new_picture = true;
      changed.notify_all();
    }
  }
};

CameraFeed::CameraFeed(std::unique_ptr<Camera> camera, double latency, Notifier notify)
    : shared_(std::make_shared<Shared>()),
      thread_([shared = shared_, camera = std::move(camera), latency,
               notify = std::move(notify)]() mutable {
        try {
          shared->capture(*camera, latency);
        } catch (const std::exception& error) {
          notify(error.what());
        }
        camera.reset();
        shared->raise(shared->has_stopped);
      }) {}

CameraFeed::~CameraFeed() {
  shared_->raise(shared_->should_stop);
  if (shared_->await(shared_->has_stopped, camera_closing_time)) {
    thread_.join();
  } else {
    thread_.detach();  // a driver that hangs must not keep the program from ending
  }
}

const Picture* CameraFeed::take(double timeout) {
  if (!shared_->await(shared_->has_new_picture, timeout)) return nullptr;
  const std::scoped_lock lock(shared_->mutex);
  shared_->has_new_picture = false;
  std::swap(taken_, shared_->newest);
  return &taken_;
}

}  // namespace omnipitch::bridge
