#include "omnipitch/bridge/config/camera_section.h"

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint32_t largest_side = 8192;  // pixels
constexpr Range focal_range = between(50, 100'000, Unit::Pixels);
constexpr Range pixel_range = between(0, largest_side, Unit::Pixels);
constexpr Range angle_range = between(-360, 360, Unit::Degrees);
constexpr double steepest_tilt = 60 * degree;

void read_lens(const Table& table, Lens& lens) {
  if (const auto focal = table.find("focal")) {
    lens.focal = focal->is_number() ? Vec2{1.0, 1.0} * focal->number(focal_range)
                                    : focal->point(focal_range);
  }
  table.read("centre", lens.centre, pixel_range);
  const Vec2 middle{lens.width / 2.0, lens.height / 2.0};
  const Vec2 offset = lens.centre - middle;
  if (std::abs(offset.x) > 0.4 * middle.x || std::abs(offset.y) > 0.4 * middle.y) {
    table.warn_of(
        {"centre"},
        concat("it is far from the middle of a picture of ", lens.width, " by ", lens.height,
               " pixels; it may be for another size, or a share and not pixels"));
  }
  table.read("distortion", lens.distortion, {.low = -1, .high = 1});
}

void read_colour_lens(const Value& value, CameraConfig& camera) {
  const Table table = value.table({"size", "focal", "centre", "distortion"});
  Lens& lens = camera.lens;
  if (const auto size = table.find("size")) {
    const std::vector<Value> sides = size->list("[width, height]", 2, 2);
    lens.width = static_cast<int>(sides[0].whole_number(16, largest_side));
    lens.height = static_cast<int>(sides[1].whole_number(16, largest_side));
    lens.centre = {lens.width / 2.0, lens.height / 2.0};
    const bool is_kinect = camera.output == CameraOutput::Kinect;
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
    depth->offset = read_triple(*offset, "[x, y, z]", between(-0.2, 0.2, Unit::Metres));
  if (const auto rotation = table.find("rotation_degrees")) {
    depth->rotation = read_triple(*rotation, "[x, y, z]", between(-10, 10, Unit::Degrees)) * degree;
  }
  bool enabled = true;
  table.read("enabled", enabled);
  if (enabled) return;
  depth.reset();
  table.warn_of({"formula", "focal", "centre", "distortion", "offset", "rotation_degrees"},
                "it does nothing with enabled = false");
}

const CameraKind& read_camera_kind(const Table& table) {
  const auto kinds = camera_kinds();
  std::vector<CameraKind> real_first(kinds.begin(), kinds.end());
  std::ranges::stable_sort(real_first, {}, &CameraKind::is_emulated);
  return kinds[table.get("kind", list_of(names_of(real_first))).choice("kind", names_of(kinds))];
}

void read_camera_geometry(const Table& file, CameraConfig& camera) {
  switch (camera.output) {
    case CameraOutput::Colour: break;
    case CameraOutput::Kinect: camera.depth.emplace(); break;
    case CameraOutput::LeaguePoses:
      for (const char* key : {"lens", "depth", "pose"}) {
        if (const auto unused = file.find(key))
          unused->fail("the league's vision has its own; expected no such table");
      }
      return;
  }
  if (const auto lens = file.find("lens")) read_colour_lens(*lens, camera);
  if (const auto depth = file.find("depth")) read_depth(*depth, camera.depth);
  if (const auto pose = file.find("pose")) camera.pose = read_pose(*pose);
}

/// A measured pose has small angles too, but never exact zeros beside a multiple of pi / 2.
bool looks_like_radians(Vec3 angles) {
  const auto is_in_quarters = [](double angle) {
    return std::abs(angle) < 2.1 * pi && std::abs(std::remainder(angle, pi / 2)) < 0.005;
  };
  const std::array all{angles.x, angles.y, angles.z};
  return std::ranges::all_of(all, is_in_quarters) &&
         std::ranges::any_of(all, [](double angle) { return std::abs(angle) > 1; });
}

}  // namespace

CameraPose read_pose(const Value& value) {
  const Table table = value.table({"position", "angles_degrees"});
  CameraPose pose;
  if (const auto position = table.find("position")) {
    pose.position =
        read_triple(*position, "[x, y, z]", between(-100, 100, Unit::Metres).usually(0, 20));
    if (pose.position.z < 0.5) position->fail("expected the camera 0.5 m or more above the floor");
  }
  if (const auto angles = table.find("angles_degrees")) {
    pose.angles = read_triple(*angles, "[about x, about y, about z]", angle_range) * degree;
    if (looks_like_radians(pose.angles * (1 / degree))) {
      angles->warn("these are in degrees, but look like radians; a quarter turn is 90");
    }
    if (rotated_xyz({0.0, 0.0, 1.0}, pose.angles).z < std::cos(steepest_tilt)) {
      angles->fail("expected the camera to look down, to within 60 degrees");
    }
  }
  return pose;
}

Lens read_lens_of(const Value& value, CameraConfig camera) {
  camera.lens = {};
  read_colour_lens(value, camera);
  return camera.lens;
}

CameraConfig read_camera(const Table& file, const std::string& path) {
  const Table table =
      file.get("camera", "a [camera] table")
          .table(with_keys_of({"kind", "device", "frame_rate", "latency"}, camera_kinds()));
  const CameraKind& kind = read_camera_kind(table);
  CameraConfig camera{.output = kind.output, .is_emulated = kind.is_emulated};
  table.read("frame_rate", camera.frame_rate, between(5, 240, Unit::Hertz));
  table.read("latency", camera.latency, between(0, 0.5, Unit::Seconds));

  refuse_keys_of_others(table, camera_kinds(), kind, [](std::vector<std::string> owners) {
    for (std::string& name : owners) name = concat("\"", name, "\"");
    return "expected this only with kind = " + list_of(owners);
  });
  camera.open = kind.read(table, std::filesystem::path(path).parent_path(), camera);
  read_camera_geometry(file, camera);
  return camera;
}

}  // namespace omnipitch::bridge
