#include <csignal>
#include <cstring>
#include <fstream>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/file_descriptor.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/bridge/camera/camera.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr int longest_pipe_wait = 50;  // ms

Picture blank_picture(const Lens& lens) {
  Picture picture{.width = lens.width, .height = lens.height};
  picture.rgb.resize(picture.offset_of(0, lens.height));
  return picture;
}

std::string size_text(int width, int height, std::string_view joint) {
  return std::to_string(width).append(joint).append(std::to_string(height));
}

/// Binary PPM pictures, one after another. Tools write them with ease, and they need no decoder.
class PictureFile final : public Camera {
 public:
  explicit PictureFile(const CameraConfig& config)
      : config_(config), file_(config.device, std::ios::binary) {}

  ReadStatus read(Picture& picture) override {
    std::string magic;
    if (!(file_ >> magic)) return ReadStatus::Ended;
    const int width = read_number();
    const int height = read_number();
    const int brightest = read_number();
    if (magic != "P6" || brightest != UINT8_MAX || width != config_.lens.width ||
        height != config_.lens.height) {
      throw InputError(config_.device + ": expected binary PPM pictures of " +
                       size_text(config_.lens.width, config_.lens.height, " by ") +
                       " pixels with 8 bits a colour");
    }
    picture = blank_picture(config_.lens);
    picture.time = pictures_++ / config_.frame_rate;
    file_.ignore();
    file_.read(reinterpret_cast<char*>(picture.rgb.data()), std::ssize(picture.rgb));
    return file_ ? ReadStatus::Taken : ReadStatus::Ended;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  int read_number() {
    std::string comment;
    while ((file_ >> std::ws).peek() == '#') std::getline(file_, comment);
    int number = 0;
    file_ >> number;
    return number;
  }

  CameraConfig config_;
  std::ifstream file_;
  int pictures_ = 0;
};

std::vector<std::string> ffmpeg_command(const CameraConfig& config) {
  const std::string size = size_text(config.lens.width, config.lens.height, "x");
  const std::string rate = to_text(config.frame_rate);
  std::vector<std::string> words{"ffmpeg", "-nostdin", "-loglevel", "error"};
  if (config.kind == CameraKind::Usb) {
    words.insert(words.end(), {"-fflags", "nobuffer", "-f", "v4l2", "-video_size", size,
                               "-framerate", rate, "-i", config.device, "-vsync", "passthrough"});
  } else {
    words.insert(words.end(), {"-i", "file:" + config.device, "-r", rate});
  }
  words.insert(words.end(), {"-s", size, "-f", "rawvideo", "-pix_fmt", "rgb24", "pipe:1"});
  return words;
}

/// ffmpeg in a process of its own knows every camera and codec, and costs the build nothing.
class Ffmpeg final : public Camera {
 public:
  explicit Ffmpeg(const CameraConfig& config) : config_(config), next_(blank_picture(config.lens)) {
    std::array<int, 2> ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw DeviceError(std::strerror(errno));
    pipe_ = FileDescriptor(ends[0]);
    spawn(ffmpeg_command(config), FileDescriptor(ends[1]));
  }

  ~Ffmpeg() override {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  ReadStatus read(Picture& picture) override {
    while (filled_ < next_.rgb.size()) {
      pollfd wanted{.fd = pipe_.get(), .events = POLLIN};
      if (poll(&wanted, 1, longest_pipe_wait) <= 0) return ReadStatus::NotYet;
      const ssize_t count = ::read(pipe_.get(), &next_.rgb[filled_], next_.rgb.size() - filled_);
      if (count <= 0) return end();
      filled_ += count;
    }
    filled_ = 0;
    if (pictures_ == 0) started_at_ = steady_time();
    // A live camera slows down in dim light, so its pictures cannot be timed by counting.
    next_.time = is_recording() ? pictures_ / config_.frame_rate : steady_time() - started_at_;
    ++pictures_;
    picture = next_;
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return config_.kind == CameraKind::Video; }

 private:
  void spawn(std::vector<std::string> command, const FileDescriptor& output) {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output.get(), STDOUT_FILENO);
    const int error = posix_spawnp(&process_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
      throw DeviceError("USB cameras and videos are read through ffmpeg, which does not start (" +
                        std::string(std::strerror(error)) + "); run 'sudo apt install ffmpeg'");
    }
  }

  [[nodiscard]] ReadStatus end() const {
    if (!is_recording()) {
      throw DeviceError("the camera " + config_.device +
                        " stopped; check its cable, that no other program has it, and that it "
                        "offers this size and frame rate");
    }
    if (pictures_ == 0) throw InputError("ffmpeg finds no video in " + config_.device);
    return ReadStatus::Ended;
  }

  CameraConfig config_;
  FileDescriptor pipe_;
  pid_t process_ = 0;
  Picture next_;
  std::size_t filled_ = 0;  // bytes of `next_`
  double started_at_ = 0.0;
  int pictures_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_video(const CameraConfig& config) {
  const bool is_usb = config.kind == CameraKind::Usb;
  if (access(config.device.c_str(), is_usb ? R_OK | W_OK : R_OK) != 0) {
    const bool is_forbidden = errno == EACCES;
    const std::string problem = "cannot open " + config.device + ": " + std::strerror(errno);
    if (!is_usb) throw InputError(problem);
    throw DeviceError(problem + (is_forbidden
                                     ? "; join the group video and log in again"
                                     : "; plug the camera in, and look in /dev/v4l/by-id"));
  }
  if (!is_usb && config.device.ends_with(".ppm")) return std::make_unique<PictureFile>(config);
  return std::make_unique<Ffmpeg>(config);
}

}  // namespace omnipitch::bridge
