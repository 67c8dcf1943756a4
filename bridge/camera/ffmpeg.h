#pragma once

#include <vector>

#include "omnipitch/bridge/camera/camera.h"

namespace omnipitch::bridge {

struct FfmpegInput {
  std::vector<std::string> arguments;  // those that name the input and set its rate
  bool is_recording = false;
};

/// Pictures of their own size from ffmpeg, which runs as a process of its own: it knows every
/// camera and codec, and costs the build nothing. Throws `DeviceError`.
[[nodiscard]] std::unique_ptr<Camera> open_ffmpeg(const CameraConfig& config,
                                                  const FfmpegInput& input);

}  // namespace omnipitch::bridge
