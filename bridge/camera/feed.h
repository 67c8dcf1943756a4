#pragma once

#include <thread>

#include "omnipitch/bridge/camera/camera.h"

namespace omnipitch::bridge {

/// Reads a camera on a thread of its own, and keeps only the newest picture.
/// A recording plays at its own pace, however fast it can be read.
class CameraFeed {
 public:
  /// `latency` is the time in seconds from an exposure until its picture arrives.
  CameraFeed(std::unique_ptr<Camera> camera, double latency, Notifier notify);
  ~CameraFeed();
  CameraFeed(const CameraFeed&) = delete;
  CameraFeed& operator=(const CameraFeed&) = delete;

  /// The newest picture if it was not taken before, timed by `steady_time`. It lasts until the next
  /// call. Waits up to `timeout` seconds for one.
  [[nodiscard]] const Picture* take(double timeout = 0.0);

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
  Picture taken_;
};

}  // namespace omnipitch::bridge
