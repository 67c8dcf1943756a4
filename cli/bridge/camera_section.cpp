#include <filesystem>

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
    if (turned({0.0, 0.0, 1.0}, pose.angles).z < std::cos(steepest_tilt)) {
      angles->fail("expected the camera to look down, to within 60 degrees");
    }
  }
  return pose;
}

}  // namespace

Vec3 read_triple(const Value& value, std::string_view shape, const Range& range) {
  const std::vector<Value> parts = value.list(shape, 3, 3);
  return {parts[0].number(range), parts[1].number(range), parts[2].number(range)};
}

CameraConfig read_camera(const Table& file, const std::string& path) {
  const Table table =
      file.get("camera", "a [camera] table").table({"kind", "device", "frame_rate", "latency"});
  CameraConfig camera;
  camera.kind =
      static_cast<CameraKind>(table.get("kind", "kinect, usb, video or emulated")
                                  .choice("kind", {"kinect", "usb", "video", "emulated"}));
  table.read("frame_rate", camera.frame_rate, {.low = 5, .high = 240});
  table.read("latency", camera.latency, {.low = 0, .high = 0.5});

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
