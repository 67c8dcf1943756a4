#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "omnipitch/bridge/base/notifier.h"
#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/camera/picture.h"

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

/// What one of the cameras of the league's vision software found in one picture.
struct LeagueFrame {
  std::uint32_t camera = 0;
  std::vector<ReportedPose> poses;  // the most confident first
};

/// Waits up to `timeout` seconds for the next frame.
using LeagueReceiver = std::function<std::optional<LeagueFrame>(double timeout)>;

/// What cameras need from the layers above them.
struct CameraServices {
  Notifier notify;
  /// Listens at HOST:PORT. `interface` is this machine's address, for a multicast group.
  std::function<LeagueReceiver(const std::string& address, const std::string& interface)>
      listen_to_league;
  /// Renders the bridge file's markers.
  std::function<std::unique_ptr<Camera>()> open_demo;
};

struct CameraConfig;

/// Throws `DeviceError` or `InputError`.
using CameraFactory =
    std::function<std::unique_ptr<Camera>(const CameraConfig&, const CameraServices&)>;

/// What a camera's `Picture` holds.
enum class CameraOutput : std::uint8_t {
  Colour,       // of any size
  Kinect,       // colour and raw depth, 640 by 480
  LeaguePoses,  // no pixels
};

struct CameraConfig {
  CameraFactory open;
  CameraOutput output = CameraOutput::Colour;
  bool is_emulated = false;  // then so are the robots
  std::string path;          // of the file or device that it reads, which no output may overwrite
  double frame_rate = 30.0;  // Hz
  double latency = 0.05;     // s from an exposure until its picture arrives
  Lens lens;
  CameraPose pose;
  std::optional<DepthConfig> depth;
};

}  // namespace omnipitch::bridge
