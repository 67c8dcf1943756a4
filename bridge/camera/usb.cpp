#include <cstring>

#include <unistd.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/camera/ffmpeg.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/core/text.h"

// A Video4Linux camera, through ffmpeg.
namespace omnipitch::bridge {
namespace {

std::unique_ptr<Camera> open_usb(const CameraConfig& config) {
  if (access(config.path.c_str(), R_OK | W_OK) != 0) {
    const int error = errno;
    throw DeviceError(concat("cannot open ", config.path, ": ", std::strerror(error),
                             error == EACCES ? "; join the group video and log in again"
                                             : "; plug the camera in, and look in /dev/v4l/by-id"));
  }
  return open_ffmpeg(
      config, {.arguments = {"-fflags", "nobuffer", "-f", "v4l2", "-video_size",
                             ffmpeg_size(config.lens), "-framerate", to_text(config.frame_rate),
                             "-i", config.path, "-vsync", "passthrough"}});
}

CameraFactory read_usb(const Table& table, const std::filesystem::path& folder,
                       CameraConfig& config) {
  config.path = folder / table.get("device", "the path of the camera or the video").text();
  return reopening(open_usb);
}

}  // namespace

CameraKind usb_camera_kind() { return {.name = "usb", .read = read_usb}; }

}  // namespace omnipitch::bridge
