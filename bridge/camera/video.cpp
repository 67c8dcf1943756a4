#include <cstring>
#include <fstream>
#include <utility>

#include <unistd.h>

#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/camera/ffmpeg.h"
#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/bridge/camera/ppm_stream.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

// A video file through ffmpeg, a file of PPM pictures, or one photograph.
namespace omnipitch::bridge {
namespace {

/// Binary PPM pictures, one after another. Tools write them with ease, and they need no decoder.
class PpmFile final : public Camera {
 public:
  explicit PpmFile(const CameraConfig& config)
      : config_(config), file_(config.path, std::ios::binary), stream_(config.path) {}

  ReadStatus read(Picture& picture) override {
    while (file_) {
      const std::span<std::uint8_t> room = stream_.room();
      file_.read(reinterpret_cast<char*>(room.data()), std::ssize(room));
      if (!stream_.advance(file_.gcount(), picture)) continue;
      picture.time = pictures_++ / config_.frame_rate;
      return ReadStatus::Taken;
    }
    // A recorder that was stopped leaves a last picture unfinished, which is no fault.
    if (pictures_ == 0) throw InputError(config_.path + " ends before its first picture does");
    return ReadStatus::Ended;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  CameraConfig config_;
  std::ifstream file_;
  PpmStream stream_;
  int pictures_ = 0;
};

class StillPicture final : public Camera {
 public:
  explicit StillPicture(const std::string& path) : picture_(read_picture(path)) {}

  ReadStatus read(Picture& picture) override {
    if (picture_.rgb.empty()) return ReadStatus::Ended;
    picture = std::exchange(picture_, {});
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return true; }

 private:
  Picture picture_;
};

std::unique_ptr<Camera> open_video(const CameraConfig& config) {
  if (access(config.path.c_str(), R_OK) != 0) {
    const std::string cause = std::strerror(errno);
    throw InputError("cannot open " + config.path + ": " + cause);
  }
  const std::string suffix = lower_case(std::filesystem::path(config.path).extension().string());
  if (suffix == ".png" || suffix == ".jpg" || suffix == ".jpeg" || suffix == ".bmp" ||
      suffix == ".pgm")
    return std::make_unique<StillPicture>(config.path);
  if (suffix == ".ppm") return std::make_unique<PpmFile>(config);
  const std::string most_pixels = concat(longest_picture_side * longest_picture_side);
  return open_ffmpeg(config, {.arguments = {"-max_pixels", most_pixels, "-i", "file:" + config.path,
                                            "-r", to_text(config.frame_rate)},
                              .is_recording = true});
}

CameraFactory read_video(const Table& table, const std::filesystem::path& folder,
                         CameraConfig& config) {
  config.path = folder / table.get("device", "the path of the camera or the video").text();
  return reopening(open_video);
}

}  // namespace

CameraKind video_camera_kind() { return {.name = "video", .read = read_video}; }

}  // namespace omnipitch::bridge
