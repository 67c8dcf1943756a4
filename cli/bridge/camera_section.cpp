#include <filesystem>

#include <arpa/inet.h>

#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/cli/bridge/bridge_file.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint32_t largest_side = 8192;              // pixels
constexpr Range focal_range{.low = 50, .high = 100'000};  // pixels
constexpr Range pixel_range{.low = 0, .high = largest_side};
constexpr Range angle_range{.low = -360, .high = 360};
constexpr double steepest_tilt = 60 * degree;

void read_lens(const Table& table, Lens& lens) {
  if (const auto focal = table.find("focal")) {
    lens.focal = focal->is_number() ? Vec2{1.0, 1.0} * focal->number(focal_range)
                                    : focal->point(focal_range);
  }
  table.read("centre", lens.centre, pixel_range);
  table.read("distortion", lens.distortion, {.low = -1, .high = 1});
}

void read_colour_lens(const Value& value, CameraConfig& camera, bool is_kinect) {
  const Table table = value.table({"size", "focal", "centre", "distortion"});
  Lens& lens = camera.lens;
  if (const auto size = table.find("size")) {
    const std::vector<Value> sides = size->list("[width, height]", 2, 2);
    lens.width = static_cast<int>(sides[0].whole_number(16, largest_side));
    lens.height = static_cast<int>(sides[1].whole_number(16, largest_side));
    lens.centre = {lens.width / 2.0, lens.height / 2.0};
    if (is_kinect && (lens.width != kinect_width || lens.height != kinect_height)) {
      size->fail("a Kinect's pictures are [640, 480]");
    }
  }
  read_lens(table, lens);
}

void read_depth(const Value& value, std::optional<DepthConfig>& depth) {
  const Table table = value.table(
      {"enabled", "formula", "focal", "centre", "distortion", "offset", "rotation_degrees"});
  if (!depth) value.fail("only a Kinect has depth");
  if (const auto formula = table.find("formula")) {
    depth->formula = static_cast<DepthFormula>(formula->choice("formula", {"inverse", "tangent"}));
  }
  read_lens(table, depth->lens);
  if (const auto offset = table.find("offset"))
    depth->offset = read_triple(*offset, "[x, y, z]", {.low = -0.2, .high = 0.2});
  if (const auto rotation = table.find("rotation_degrees")) {
    depth->rotation = read_triple(*rotation, "[x, y, z]", {.low = -10, .high = 10}) * degree;
  }
  bool enabled = true;
  table.read("enabled", enabled);
  if (!enabled) depth.reset();
}

CameraPose read_pose(const Value& value) {
  const Table table = value.table({"position", "angles_degrees"});
  CameraPose pose;
  if (const auto position = table.find("position")) {
    pose.position = read_triple(*position, "[x, y, z]", {.low = -100, .high = 100});
    if (pose.position.z < 0.5) position->fail("expected the camera 0.5 m or more above the floor");
  }
  if (const auto angles = table.find("angles_degrees")) {
    pose.angles = read_triple(*angles, "[about x, about y, about z]", angle_range) * degree;
    if (rotated_xyz({0.0, 0.0, 1.0}, pose.angles).z < std::cos(steepest_tilt)) {
      angles->fail("expected the camera to look down, to within 60 degrees");
    }
  }
  return pose;
}

std::string checked_ipv4(const Value& value, const std::string& host,
                         std::string_view expectation) {
  in_addr parsed{};
  if (inet_pton(AF_INET, host.c_str(), &parsed) != 1) value.reject(expectation);
  return value.text();
}

/// The view is that of a camera so high that markers' heights make no difference.
void read_league_camera(const Table& table, CameraConfig& camera) {
  constexpr const char* expectation = "an IPv4 address and a port, such as \"224.5.23.2:10006\"";
  const Value address = table.get("address", expectation);
  const std::size_t colon = address.text().find(':');
  if (colon == std::string::npos) address.reject(expectation);
  camera.device = checked_ipv4(address, address.text().substr(0, colon), expectation);
  if (const auto interface = table.find("interface")) {
    camera.interface = checked_ipv4(*interface, interface->text(), "an IPv4 address");
  }

  constexpr double far_above = 100.0;  // m
  const Vec2 view = table.get("view", "[length, width] in m of the floor that it covers")
                        .point({.low = 0.5, .high = 100});
  camera.pose.position.z = far_above;
  camera.lens.focal = Vec2{camera.lens.width / view.x, camera.lens.height / view.y} * far_above;
}

}  // namespace

Vec3 read_triple(const Value& value, std::string_view shape, const Range& range) {
  const std::vector<Value> parts = value.list(shape, 3, 3);
  return {parts[0].number(range), parts[1].number(range), parts[2].number(range)};
}

CameraConfig read_camera(const Table& file, const std::string& path) {
  const Table table =
      file.get("camera", "a [camera] table")
          .table({"kind", "device", "frame_rate", "latency", "address", "interface", "view"});
  CameraConfig camera;
  camera.kind = static_cast<CameraKind>(
      table.get("kind", "kinect, usb, video, league or emulated")
          .choice("kind", {"kinect", "usb", "video", "emulated", "league"}));
  table.read("frame_rate", camera.frame_rate, {.low = 5, .high = 240});
  table.read("latency", camera.latency, {.low = 0, .high = 0.5});

  if (camera.kind == CameraKind::League) {
    read_league_camera(table, camera);
    for (const char* key : {"lens", "depth", "pose"}) {
      if (const auto unused = file.find(key))
        unused->fail("the league's vision has its own; expected no such table");
    }
    return camera;
  }
  for (const char* key : {"address", "interface", "view"}) {
    if (const auto unused = table.find(key))
      unused->fail("expected this only with kind = \"league\"");
  }

  const bool is_kinect = camera.kind == CameraKind::Kinect || camera.kind == CameraKind::Emulated;
  if (is_kinect) {
    camera.depth.emplace();
    if (const auto serial = table.find("device")) camera.device = serial->text();
  } else {
    camera.device = std::filesystem::path(path).parent_path() /
                    table.get("device", "the path of the camera or the video").text();
  }
  if (const auto lens = file.find("lens")) read_colour_lens(*lens, camera, is_kinect);
  if (const auto depth = file.find("depth")) read_depth(*depth, camera.depth);
  if (const auto pose = file.find("pose")) camera.pose = read_pose(*pose);
  return camera;
}

}  // namespace omnipitch::bridge
