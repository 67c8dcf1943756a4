#include <algorithm>
#include <set>
#include <utility>

#include <arpa/inet.h>

#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/bridge/camera/camera_kinds.h"

// The Small Size League's vision software, which sends poses in place of pictures.
namespace omnipitch::bridge {
namespace {

constexpr double packet_timeout = 0.1;      // s
constexpr double same_ball_distance = 0.1;  // m within which overlapping cameras see one ball

/// Joins one packet from each of a field's cameras into a picture without pixels. It is timed by
/// its arrival, since the cameras' computers need not agree on the time.
class LeagueCamera final : public Camera {
 public:
  LeagueCamera(LeagueReceiver receive, double frame_rate)
      : receive_(std::move(receive)), period_(1.0 / frame_rate) {}

  ReadStatus read(Picture& picture) override {
    picture.reports.emplace();
    std::set<std::uint32_t> reporting;
    double deadline = steady_time() + packet_timeout;
    while (reporting.empty() || !std::ranges::includes(reporting, cameras_)) {
      const auto frame = receive_(deadline - steady_time());
      if (!frame) break;
      if (reporting.empty()) {
        picture.time = steady_time() - start_;
        deadline = steady_time() + period_;
      }
      reporting.insert(frame->camera);
      for (const ReportedPose& seen : frame->poses) add(seen, *picture.reports);
    }
    if (reporting.empty()) return ReadStatus::NotYet;
    // A camera that has fallen silent is not waited for again.
    if (!std::ranges::includes(reporting, cameras_)) cameras_.clear();
    cameras_.insert(reporting.begin(), reporting.end());
    return ReadStatus::Taken;
  }

  [[nodiscard]] bool is_recording() const override { return false; }

 private:
  static void add(const ReportedPose& seen, std::vector<ReportedPose>& reports) {
    const auto is_same = [&](const ReportedPose& known) {
      return known.team == seen.team && known.number == seen.number &&
             (seen.team != Team::None ||
              distance(known.position, seen.position) < same_ball_distance);
    };
    if (std::ranges::any_of(reports, is_same)) return;
    reports.push_back(seen);
  }

  LeagueReceiver receive_;
  double period_;  // s
  double start_ = steady_time();
  std::set<std::uint32_t> cameras_;
};

std::string checked_ipv4(const Value& value, const std::string& host,
                         std::string_view expectation) {
  in_addr parsed{};
  if (inet_pton(AF_INET, host.c_str(), &parsed) != 1) value.reject(expectation);
  return value.text();
}

CameraFactory read_league(const Table& table, const std::filesystem::path& /*folder*/,
                          CameraConfig& config) {
  constexpr const char* expectation = "an IPv4 address and a port, such as \"224.5.23.2:10006\"";
  const Value value = table.get("address", expectation);
  const std::size_t colon = value.text().find(':');
  if (colon == std::string::npos) value.reject(expectation);
  const std::string address = checked_ipv4(value, value.text().substr(0, colon), expectation);
  std::string interface = "0.0.0.0";
  if (const auto given = table.find("interface"))
    interface = checked_ipv4(*given, given->text(), "an IPv4 address");

  // The view is modelled as that of a camera so high that markers' heights make no difference.
  constexpr double far_above = 100.0;  // m
  const Vec2 view = table.get("view", "[length, width] in m of the floor that it covers")
                        .point(between(0.5, 100, Unit::Metres));
  config.pose.position.z = far_above;
  config.lens.focal = Vec2{config.lens.width / view.x, config.lens.height / view.y} * far_above;

  return [address, interface](const CameraConfig& camera, const CameraServices& services) {
    return std::make_unique<LeagueCamera>(services.listen_to_league(address, interface),
                                          camera.frame_rate);
  };
}

}  // namespace

CameraKind league_camera_kind() {
  return {.name = "league",
          .keys = {"address", "interface", "view"},
          .output = CameraOutput::LeaguePoses,
          .read = read_league};
}

}  // namespace omnipitch::bridge
