#pragma once

#include <memory>

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/config/bridge_config.h"

namespace omnipitch::bridge {

enum class ReadStatus : std::uint8_t {
  Taken,
  NotYet,
  Ended,  // only a recording ends
};

/// A source of pictures, whose times count from its first.
class Camera {
 public:
  virtual ~Camera() = default;

  /// Waits a short while for the next picture. Throws `DeviceError` once the camera is gone.
  [[nodiscard]] virtual ReadStatus read(Picture& picture) = 0;

  /// A recording gives its pictures as fast as they are read.
  [[nodiscard]] virtual bool is_recording() const = 0;
};

using CameraOpener = std::function<std::unique_ptr<Camera>()>;

/// Through libfreenect, or through fakenect where that stands in for it. Throws `DeviceError`.
[[nodiscard]] std::unique_ptr<Camera> open_kinect(const CameraConfig& config);

/// A USB camera or a video through ffmpeg, or a file of PPM pictures. Throws `DeviceError`.
[[nodiscard]] std::unique_ptr<Camera> open_video(const CameraConfig& config);

/// Opens a camera now, or throws. Whenever it is lost later, it says so and keeps opening it again.
/// Its times go on rising.
[[nodiscard]] std::unique_ptr<Camera> keep_open(CameraOpener open, Notifier notify);

/// The one that the file names, kept open.
[[nodiscard]] std::unique_ptr<Camera> open_camera(const CameraConfig& config, Notifier notify);

}  // namespace omnipitch::bridge
