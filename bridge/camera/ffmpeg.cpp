#include "omnipitch/bridge/camera/ffmpeg.h"

#include <array>
#include <csignal>
#include <cstring>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/file_descriptor.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/bridge/camera/ppm_stream.h"
#include "omnipitch/core/error.h"

namespace omnipitch::bridge {
namespace {

constexpr int longest_pipe_wait = 50;  // ms

std::vector<std::string> ffmpeg_command(const FfmpegInput& input) {
  std::vector<std::string> words{"ffmpeg", "-nostdin", "-loglevel", "error"};
  words.insert(words.end(), input.arguments.begin(), input.arguments.end());
  words.insert(words.end(), {"-f", "image2pipe", "-c:v", "ppm", "-pix_fmt", "rgb24", "pipe:1"});
  return words;
}

class Ffmpeg final : public Camera {
 public:
  Ffmpeg(const CameraConfig& config, const FfmpegInput& input)
      : config_(config), is_recording_(input.is_recording), stream_(config.path) {
    std::array<int, 2> ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw DeviceError(std::strerror(errno));
    pipe_ = FileDescriptor(ends[0]);
    spawn(ffmpeg_command(input), FileDescriptor(ends[1]));
  }

  ~Ffmpeg() override {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }

  ReadStatus read(Picture& picture) override {
    while (true) {
      pollfd wanted{.fd = pipe_.get(), .events = POLLIN};
      if (poll(&wanted, 1, longest_pipe_wait) <= 0) return ReadStatus::NotYet;
      const std::span<std::uint8_t> room = stream_.room();
      const ssize_t count = ::read(pipe_.get(), room.data(), room.size());
      if (count <= 0) return end();
      if (stream_.advance(count, picture)) break;
    }
    if (pictures_ == 0) started_at_ = steady_time();
    // A live camera slows down in dim light, so its pictures cannot be timed by counting.
    picture.time = is_recording() ? pictures_ / config_.frame_rate : steady_time() - started_at_;
    ++pictures_;
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return is_recording_; }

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
      throw DeviceError(
          "the camera " + config_.path +
          " stopped; check its cable, that no other program has it, and that it "
          "offers this size and frame rate. Most need format = \"mjpeg\" for large pictures");
    }
    if (pictures_ == 0) throw InputError("ffmpeg finds no video in " + config_.path);
    return ReadStatus::Ended;
  }

  CameraConfig config_;
  bool is_recording_;
  FileDescriptor pipe_;
  pid_t process_ = 0;
  PpmStream stream_;
  double started_at_ = 0.0;
  int pictures_ = 0;
};

}  // namespace

std::unique_ptr<Camera> open_ffmpeg(const CameraConfig& config, const FfmpegInput& input) {
  return std::make_unique<Ffmpeg>(config, input);
}

}  // namespace omnipitch::bridge
