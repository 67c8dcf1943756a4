#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <utility>

#include <dlfcn.h>
#include <libfreenect.h>
#include <sys/time.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

// A Kinect v1 through libfreenect, or a recording through fakenect where that stands in for it.
// Use only calls that fakenect 0.5 has too: a missing one would end the program.
namespace omnipitch::bridge {
namespace {

// libfreenect passes this on from libusb.
constexpr int usb_interrupted = -10;

constexpr suseconds_t longest_usb_wait = 50'000;  // microseconds
constexpr int exposure_settling = 25;             // pictures
constexpr int oldest_usable_depth = 3;            // pictures

/// The folder that fakenect plays, if it stands in for libfreenect.
std::optional<std::filesystem::path> recording_folder() {
  const char* folder = std::getenv("FAKENECT_PATH");
  Dl_info library{};
  const bool is_fake = dladdr(dlsym(RTLD_DEFAULT, "freenect_init"), &library) != 0 &&
                       std::string_view(library.dli_fname).find("fakenect") != std::string::npos;
  if (!is_fake) return std::nullopt;
  if (folder == nullptr)
    throw InputError("fakenect is loaded, but FAKENECT_PATH names no recording");
  return folder;
}

/// fakenect exits or crashes on a file that is missing or short.
void check_recording(const std::filesystem::path& folder) {
  const std::filesystem::path index = folder / "INDEX.txt";
  std::error_code error;
  if (!std::filesystem::exists(index, error)) {
    throw InputError("there is no recording in " + folder.string() + ": INDEX.txt is missing");
  }
  if (!std::filesystem::is_regular_file(index, error)) return;  // a pipe is fed live

  std::ifstream names(index);
  for (std::string name; std::getline(names, name) && !name.empty();) {
    const std::size_t pixel_bytes = name[0] == 'r' ? 3 : name[0] == 'd' ? 2 : 0;
    const auto size = std::filesystem::file_size(folder.string() + "/" + name, error);
    if (error || size <= pixel_bytes * kinect_pixels) {
      throw InputError("the recording's file " + quote(name) +
                       " is missing or cut short; remove its line from " + index.string());
    }
  }
}

/// What libfreenect has logged on this thread. Its callback has no room for a pointer of ours.
thread_local std::string freenect_log;

void keep_freenect_log(freenect_context* /*context*/, freenect_loglevel /*level*/,
                       const char* line) {
  freenect_log += line;
}

class Kinect final : public Camera {
 public:
  /// An empty `serial` takes the first.
  Kinect(const std::string& serial, bool with_depth, bool locks_exposure)
      : locks_exposure_(locks_exposure) {
    if (const auto folder = recording_folder()) {
      check_recording(*folder);
      setenv("FAKENECT_LOOP", "0", 0);  // from 0.6 on it would play for ever
      is_recording_ = true;
    }
    open(serial);
    start(with_depth);
  }

  ReadStatus read(Picture& picture) override {
    timeval timeout{.tv_sec = 0, .tv_usec = longest_usb_wait};
    const int status = freenect_process_events_timeout(context_.get(), &timeout);
    if (status < 0 && status != usb_interrupted) {
      if (is_recording_) return ReadStatus::Ended;
      throw DeviceError("the Kinect was unplugged or lost its power; waiting for it");
    }
    if (!std::exchange(has_new_picture_, false)) return ReadStatus::NotYet;

    if (++depth_age_ > oldest_usable_depth) newest_.depth.clear();
    if (locks_exposure_ && ++pictures_ == exposure_settling) lock_exposure();
    picture = newest_;
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return is_recording_; }

 private:
  struct Closer {
    void operator()(freenect_context* context) const { freenect_shutdown(context); }
    void operator()(freenect_device* device) const {
      freenect_stop_depth(device);
      freenect_stop_video(device);
      freenect_close_device(device);
    }
  };

  void open(const std::string& serial) {
    freenect_context* context = nullptr;
    if (freenect_init(&context, nullptr) < 0) {
      throw DeviceError(
          "no Kinect can be reached, as USB is not available; in a container, pass /dev/bus/usb "
          "in");
    }
    context_.reset(context);
    freenect_log.clear();
    freenect_set_log_callback(context, keep_freenect_log);
    freenect_set_log_level(context, FREENECT_LOG_ERROR);
    freenect_select_subdevices(context, FREENECT_DEVICE_CAMERA);
    if (freenect_num_devices(context) < 1) {
      throw DeviceError(
          "no Kinect is connected; it needs its 12 V supply as well as USB, and 'lsusb' "
          "should list an Xbox NUI Camera. Without one, try the bridge file 'rehearsal'");
    }

    freenect_device* device = nullptr;
    const int status =
        serial.empty() ? freenect_open_device(context, &device, 0)
                       : freenect_open_device_by_camera_serial(context, &device, serial.c_str());
    if (status < 0) throw DeviceError(explain_kinect_refusal(freenect_log, serial));
    freenect_set_log_level(context, FREENECT_LOG_FATAL);
    device_.reset(device);
  }

  /// With buffers of our own: fakenect's are not aligned.
  void start(bool with_depth) {
    constexpr freenect_resolution size = FREENECT_RESOLUTION_MEDIUM;
    freenect_device* device = device_.get();
    freenect_set_user(device, this);
    freenect_set_video_mode(device, freenect_find_video_mode(size, FREENECT_VIDEO_RGB));
    freenect_set_depth_mode(device, freenect_find_depth_mode(size, FREENECT_DEPTH_11BIT));
    freenect_set_video_buffer(device, rgb_buffer_.data());
    freenect_set_depth_buffer(device, depth_buffer_.data());
    freenect_set_video_callback(device, on_video);
    freenect_set_depth_callback(device, on_depth);
    if (freenect_start_video(device) < 0 || (with_depth && freenect_start_depth(device) < 0)) {
      throw DeviceError("the Kinect does not start; give it a USB controller of its own");
    }
  }

  /// Looked up by name, as fakenect lacks it.
  void lock_exposure() {
    const auto set_flag =
        reinterpret_cast<decltype(&freenect_set_flag)>(dlsym(RTLD_DEFAULT, "freenect_set_flag"));
    if (set_flag == nullptr) return;
    for (const freenect_flag flag : {FREENECT_AUTO_EXPOSURE, FREENECT_AUTO_WHITE_BALANCE}) {
      if (set_flag(device_.get(), flag, FREENECT_OFF) < 0)
        throw DeviceError("the Kinect does not lock its exposure");
    }
  }

  // Both run inside `read`. The buffers are filled again as soon as they return.
  static void on_video(freenect_device* device, void* /*buffer*/, std::uint32_t stamp) {
    Kinect& self = *static_cast<Kinect*>(freenect_get_user(device));
    self.newest_.rgb = self.rgb_buffer_;
    self.newest_.time = self.clock_.seconds(stamp);
    self.has_new_picture_ = true;
  }

  static void on_depth(freenect_device* device, void* /*buffer*/, std::uint32_t /*stamp*/) {
    Kinect& self = *static_cast<Kinect*>(freenect_get_user(device));
    self.newest_.depth = self.depth_buffer_;
    self.depth_age_ = 0;
  }

  std::vector<std::uint8_t> rgb_buffer_ = std::vector<std::uint8_t>(3 * kinect_pixels);
  std::vector<std::uint16_t> depth_buffer_ = std::vector<std::uint16_t>(kinect_pixels);
  Picture newest_{.width = kinect_width, .height = kinect_height};
  KinectClock clock_;
  bool locks_exposure_;
  std::int64_t pictures_ = 0;
  bool has_new_picture_ = false;
  bool is_recording_ = false;
  int depth_age_ = 0;  // pictures
  std::unique_ptr<freenect_context, Closer> context_;
  std::unique_ptr<freenect_device, Closer> device_;
};

CameraFactory read_kinect(const Table& table, const std::filesystem::path& /*folder*/,
                          CameraConfig& /*config*/) {
  const auto device = table.find("device");
  bool locks_exposure = false;
  table.read("lock_exposure", locks_exposure);
  return reopening(
      [locks_exposure, serial = device ? device->text() : ""](const CameraConfig& config) {
        return std::make_unique<Kinect>(serial, config.depth.has_value(), locks_exposure);
      });
}

}  // namespace

CameraKind kinect_camera_kind() {
  return {.name = "kinect",
          .keys = {"lock_exposure"},
          .output = CameraOutput::Kinect,
          .read = read_kinect};
}

}  // namespace omnipitch::bridge
