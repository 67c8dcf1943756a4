#include <algorithm>
#include <set>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/cli/bridge/bridge_file.h"
#include "omnipitch/net/ssl/ports.h"
#include "omnipitch/net/ssl/sightings.h"

namespace omnipitch::bridge {

#if OMNIPITCH_SSL
namespace {

constexpr double packet_timeout = 0.1;  // s
constexpr double same_thing = 0.1;      // m within which overlapping cameras see one ball

/// Joins one packet from each of a field's cameras into a picture without pixels. It is timed by
/// its arrival, since the cameras' computers need not agree on the time.
class LeagueCamera final : public Camera {
 public:
  explicit LeagueCamera(const CameraConfig& config)
      : inbox_(parse_address(config.device), config.interface), period_(1.0 / config.frame_rate) {}

  ReadStatus read(Picture& picture) override {
    picture.reports.emplace();
    std::set<std::uint32_t> heard;
    double deadline = steady_time() + packet_timeout;
    while (heard.empty() || !std::ranges::includes(heard, cameras_)) {
      const auto packet = inbox_.receive(deadline - steady_time());
      if (!packet) break;
      const auto frame = ssl::read_camera_frame(*packet);
      if (!frame) continue;
      if (heard.empty()) {
        picture.time = steady_time() - start_;
        deadline = steady_time() + period_;
      }
      heard.insert(frame->camera);
      for (const ssl::Sighting& seen : frame->sightings) add(seen, *picture.reports);
    }
    if (heard.empty()) return ReadStatus::NotYet;
    // A camera that has fallen silent is not waited for again.
    if (!std::ranges::includes(heard, cameras_)) cameras_.clear();
    cameras_.insert(heard.begin(), heard.end());
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return false; }

 private:
  static void add(const ssl::Sighting& seen, std::vector<ReportedPose>& reports) {
    const auto is_same = [&](const ReportedPose& known) {
      return known.team == seen.team && known.number == seen.number &&
             (seen.team != Team::None || distance(known.position, seen.position) < same_thing);
    };
    if (std::ranges::any_of(reports, is_same)) return;
    reports.push_back({.team = seen.team,
                       .number = seen.number,
                       .position = seen.position,
                       .heading = seen.heading});
  }

  ssl::DatagramInbox inbox_;
  double period_;  // s
  double start_ = steady_time();
  std::set<std::uint32_t> cameras_;
};

}  // namespace

std::unique_ptr<Camera> open_league_camera(const CameraConfig& config) {
  return std::make_unique<LeagueCamera>(config);
}

#else

std::unique_ptr<Camera> open_league_camera(const CameraConfig& /*config*/) {
  throw DeviceError(
      "this omnipitch was built without the league's protocol; build with OMNIPITCH_SSL=ON");
}

#endif

}  // namespace omnipitch::bridge
