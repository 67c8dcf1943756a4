#include <cstring>
#include <fstream>

#include <unistd.h>

#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/camera/ffmpeg.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

// A video file through ffmpeg, or a file of PPM pictures.
namespace omnipitch::bridge {
namespace {

/// Binary PPM pictures, one after another. Tools write them with ease, and they need no decoder.
class PpmFile final : public Camera {
 public:
  explicit PpmFile(const CameraConfig& config)
      : config_(config), file_(config.path, std::ios::binary) {}

  ReadStatus read(Picture& picture) override {
    std::string magic;
    if (!(file_ >> magic)) return ReadStatus::Ended;
    const int width = read_number();
    const int height = read_number();
    const int brightest = read_number();
    if (magic != "P6" || brightest != UINT8_MAX || width != config_.lens.width ||
        height != config_.lens.height) {
      throw InputError(concat(config_.path, ": expected binary PPM pictures of ",
                              config_.lens.width, " by ", config_.lens.height,
                              " pixels with 8 bits a colour"));
    }
    picture = blank_picture(width, height);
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

std::unique_ptr<Camera> open_video(const CameraConfig& config) {
  if (access(config.path.c_str(), R_OK) != 0) {
    const std::string cause = std::strerror(errno);
    throw InputError("cannot open " + config.path + ": " + cause);
  }
  if (config.path.ends_with(".ppm")) return std::make_unique<PpmFile>(config);
  return open_ffmpeg(config,
                     {.arguments = {"-i", "file:" + config.path, "-r", to_text(config.frame_rate)},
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
