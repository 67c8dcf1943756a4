#include "omnipitch/server/fit/footage.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/ssl/detections.h"
#include "omnipitch/net/ssl/league_file.h"

namespace omnipitch::fit {
namespace {

constexpr double highest_frame_rate = 250.0;  // Hz; frames that come sooner are left out

/// All frames are held in memory. Both limits together take about a gigabyte.
void check_footage_size(const std::string& path, std::uint64_t frames, std::uint64_t detections) {
  constexpr std::uint64_t most_frames = 3'000'000;
  constexpr std::uint64_t most_detections = 20'000'000;
  if (frames <= most_frames && detections <= most_detections) return;
  throw InputError(concat(path, " is too long to fit; expected at most ", most_frames,
                          " camera frames and ", most_detections, " detections"));
}

/// Our logs hold the truth. It is shown to a perfect camera, so that one method fits both kinds.
VisionFrame frame_of(const World& world, const Scene& scene) {
  constexpr double camera_height = 8.0;  // m above the centre spot
  VisionFrame frame{.time = scene.time};
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& state = scene.bodies[id];
    if (!state.present || !std::isfinite(length(state.position) + state.heading)) continue;
    if (world.bodies[id].kind == BodyKind::Robot)
      frame.robots.push_back({.id = id, .position = state.position, .heading = state.heading});
    const double height = scene.ball_motion.height;
    if (id == world.ball && std::abs(height) < camera_height / 2)
      frame.balls.push_back(state.position / (1 - height / camera_height));
  }
  return frame;
}

Footage read_own_log(const std::string& path) {
  LogReader log(path);
  const World& world = log.opening().world;
  Footage footage{.ball_radius = world.ball_spec.radius, .goal_width = world.pitch.goal_width};
  if (!world.models.empty()) footage.robot_radius = world.models.front().radius;
  if (const auto warning = log.warning()) footage.warnings.push_back(*warning);

  std::vector<VisionFrame>& frames = footage.cameras.emplace_back().frames;
  const auto stride = static_cast<std::uint64_t>(std::ceil(world.tick_rate / highest_frame_rate));
  const std::uint64_t frame_count = log.tick_count() / stride;
  const auto is_seen = [](const Body& body) { return body.kind != BodyKind::Obstacle; };
  check_footage_size(path, frame_count, frame_count * std::ranges::count_if(world.bodies, is_seen));
  for (std::uint64_t tick = 0; tick < log.tick_count(); tick += stride) {
    frames.push_back(frame_of(world, log.read(tick).frame.snapshot.scene));
    frames.back().time = world.time_at(tick);
  }
  return footage;
}

#if OMNIPITCH_SSL

/// Sorts the frames of a league log by camera, and puts them on one clock that starts at 0.
class FrameSorter {
 public:
  /// False for a frame that is left out.
  bool add(const ssl::CameraFrame& seen) {
    constexpr std::size_t most_cameras = 16;
    constexpr double latest_clock = 1e11;  // s
    constexpr double longest_step = 1.0;   // s; beyond it, the camera's clock was set or it paused
    if (!(std::abs(seen.capture_time) < latest_clock)) return false;
    if (feeds_.size() == most_cameras && !feeds_.contains(seen.camera)) return false;

    // A clock that agrees with another camera's keeps its exact relation to it.
    const auto [entry, is_new] = feeds_.try_emplace(seen.camera, Feed{.epoch = last_epoch_});
    Feed& feed = entry->second;
    if (!(std::abs(seen.capture_time - feed.epoch - latest_) <= 2 * longest_step)) {
      const bool agrees = std::abs(seen.capture_time - last_epoch_ - latest_) <= longest_step;
      feed.epoch =
          agrees ? last_epoch_ : seen.capture_time - latest_ - (is_new ? 0.0 : longest_step);
      last_epoch_ = feed.epoch;
    }
    const double time = seen.capture_time - feed.epoch;
    std::vector<VisionFrame>& frames = feed.camera.frames;
    if (!frames.empty() && time - frames.back().time < 1 / highest_frame_rate) return false;
    latest_ = std::max(latest_, time);
    frames.push_back(frame_of(seen, time));
    return true;
  }

  [[nodiscard]] std::vector<Camera> take_cameras() {
    std::vector<Camera> cameras;
    cameras.reserve(feeds_.size());
    for (auto& [id, feed] : feeds_) cameras.push_back(std::move(feed.camera));
    return cameras;
  }

 private:
  struct Feed {
    double epoch = 0.0;  // s on the camera's clock when ours was 0
    Camera camera;
  };

  static VisionFrame frame_of(const ssl::CameraFrame& seen, double time) {
    constexpr std::size_t most_balls = 8;  // the most confident ones
    constexpr std::size_t most_robots = 64;
    VisionFrame frame{.time = time, .number = seen.number};
    for (const ssl::Detection& one : seen.detections) {
      if (one.team == Team::None) {
        if (frame.balls.size() < most_balls) frame.balls.push_back(one.position);
      } else if (frame.robots.size() < most_robots) {
        frame.robots.push_back({.id = 2 * one.number + (one.team == Team::Blue ? 0U : 1U),
                                .position = one.position,
                                .heading = one.heading});
      }
    }
    return frame;
  }

  std::map<std::uint32_t, Feed> feeds_;
  double last_epoch_ = 0.0;  // s, the one that was set last
  double latest_ = 0.0;      // s on our clock
};

Footage read_league_log(const std::string& path) {
  ssl::LeagueFileReader file(path);
  FrameSorter sorter;
  std::uint64_t frames = 0;
  std::uint64_t kept = 0;
  std::uint64_t detections = 0;
  while (const auto packet = file.next()) {
    const auto frame = packet->is_vision() ? ssl::read_camera_frame(packet->bytes) : std::nullopt;
    if (!frame) continue;
    check_footage_size(path, ++frames, detections += frame->detections.size());
    if (sorter.add(*frame)) ++kept;
  }
  if (frames == 0)
    throw InputError(path + " has no camera frames; the fit needs the packets of raw vision");
  if (kept <= frames / 10) {
    throw InputError(
        concat(path, ": only ", kept, " of its ", frames,
               " camera frames have a t_capture of their own; expected it in seconds"));
  }
  Footage footage{.cameras = sorter.take_cameras()};
  if (file.was_cut_short())
    footage.warnings.push_back(path + " is truncated: the fit uses the part that is whole");
  return footage;
}

#else

/// By its first bytes, or those of any gzipped file.
bool may_be_league_log(const std::string& path) {
  std::array<char, 12> bytes{};
  std::ifstream(path, std::ios::binary).read(bytes.data(), bytes.size());
  const std::string_view start(bytes.data(), bytes.size());
  return start == "SSL_LOG_FILE" || start.starts_with("\x1f\x8b");
}

#endif

}  // namespace

std::span<const VisionFrame> Camera::between(double from, double to) const {
  const auto first = std::ranges::lower_bound(frames, from, {}, &VisionFrame::time);
  return {first, std::ranges::upper_bound(first, frames.end(), to, {}, &VisionFrame::time)};
}

std::optional<SeenRobot> Camera::robot_near(Vec2 point, double time, double range) const {
  constexpr double slack = 0.03;  // s, for a robot that was lost in a frame or two
  std::optional<SeenRobot> best;
  std::pair best_rank{unlimited, unlimited};
  for (const VisionFrame& frame : between(time - slack, time + slack)) {
    for (const SeenRobot& robot : frame.robots) {
      const std::pair rank{std::abs(frame.time - time), distance(robot.position, point)};
      if (rank.second > range || rank >= best_rank) continue;
      best = robot;
      best_rank = rank;
    }
  }
  return best;
}

Footage read_footage(const std::string& path) {
#if OMNIPITCH_SSL
  if (ssl::is_league_log(path)) return read_league_log(path);
#else
  if (may_be_league_log(path))
    throw InputError(path + " seems to be a league log, which needs a build with OMNIPITCH_SSL=ON");
#endif
  return read_own_log(path);
}

}  // namespace omnipitch::fit
