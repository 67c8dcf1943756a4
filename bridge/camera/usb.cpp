#include <cstring>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/file_descriptor.h"
#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/camera/ffmpeg.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/core/text.h"

// A Video4Linux camera, through ffmpeg.
namespace omnipitch::bridge {
namespace {

struct UsbSettings {
  std::string format;                   // as ffmpeg names it; empty leaves the choice to it
  std::string size;                     // "640x480"; empty for the lens's
  std::optional<double> exposure;       // s
  std::optional<double> white_balance;  // K
};

/// Switches an automatic control to `manual`, and sets the value in its place.
void lock_control(const std::string& path, const std::string& name, v4l2_control manual,
                  std::uint32_t id, double value) {
  const FileDescriptor device(::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK));
  v4l2_control control{.id = id, .value = static_cast<std::int32_t>(std::lround(value))};
  if (ioctl(device.get(), VIDIOC_S_CTRL, &manual) == 0 &&
      ioctl(device.get(), VIDIOC_S_CTRL, &control) == 0)
    return;
  const int error = errno;
  throw DeviceError(concat("cannot set the ", name, " of ", path, ": ", std::strerror(error),
                           "; 'v4l2-ctl --list-ctrls' shows what the camera offers"));
}

std::unique_ptr<Camera> open_usb(const UsbSettings& settings, const CameraConfig& config) {
  if (access(config.path.c_str(), R_OK | W_OK) != 0) {
    const int error = errno;
    throw DeviceError(concat("cannot open ", config.path, ": ", std::strerror(error),
                             error == EACCES ? "; join the group video and log in again"
                                             : "; plug the camera in, and look in /dev/v4l/by-id"));
  }
  if (settings.exposure) {
    constexpr double exposure_unit = 1e-4;  // s
    lock_control(config.path, "exposure", {V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL},
                 V4L2_CID_EXPOSURE_ABSOLUTE, *settings.exposure / exposure_unit);
  }
  if (settings.white_balance) {
    lock_control(config.path, "white balance", {V4L2_CID_AUTO_WHITE_BALANCE, 0},
                 V4L2_CID_WHITE_BALANCE_TEMPERATURE, *settings.white_balance);
  }

  const std::string size =
      settings.size.empty() ? concat(config.lens.width, "x", config.lens.height) : settings.size;
  std::vector<std::string> words{
      "-fflags",     "nobuffer", "-f",         "v4l2",
      "-video_size", size,       "-framerate", to_text(config.frame_rate)};
  if (!settings.format.empty()) words.insert(words.end(), {"-input_format", settings.format});
  // Each further thread of a decoder or encoder holds a picture back.
  words.insert(words.end(),
               {"-threads", "1", "-i", config.path, "-threads", "1", "-fps_mode", "passthrough"});
  return open_ffmpeg(config, {.arguments = words});
}

CameraFactory read_usb(const Table& table, const std::filesystem::path& folder,
                       CameraConfig& config) {
  config.path = folder / table.get("device", "the path of the camera or the video").text();
  UsbSettings settings;
  if (const auto format = table.find("format"))
    settings.format = format->choice("format", {"mjpeg", "yuyv"}) == 0 ? "mjpeg" : "yuyv422";
  if (const auto size = table.find("size")) {
    const std::vector<Value> sides = size->list("[width, height]", 2, 2);
    settings.size = concat(sides[0].whole_number(16, 8192), "x", sides[1].whole_number(16, 8192));
  }
  if (const auto exposure = table.find("exposure"))
    settings.exposure = exposure->number(between(1e-4, 0.2, Unit::Seconds));
  if (const auto balance = table.find("white_balance"))
    settings.white_balance = balance->number({.low = 2000, .high = 10'000});
  return reopening(std::bind_front(open_usb, settings));
}

}  // namespace

CameraKind usb_camera_kind() {
  return {.name = "usb", .keys = {"format", "size", "exposure", "white_balance"}, .read = read_usb};
}

}  // namespace omnipitch::bridge
