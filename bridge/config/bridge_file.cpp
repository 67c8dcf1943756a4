#include "omnipitch/bridge/config/bridge_file.h"

#include <algorithm>

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/config/camera_section.h"
#include "omnipitch/bridge/config/link_section.h"
#include "omnipitch/bridge/config/marker_section.h"
#include "omnipitch/bridge/config/rehearsal_section.h"
#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint32_t bridge_format = 1;
constexpr double tallest_share = 0.5;  // of the camera's height

/// Fails where `target` could be taken for one that was read before.
void check_distinct(const Target& target, const BridgeConfig& config, const Table& entry) {
  for (const Target& other : config.targets()) {
    if (other.name == target.name) entry.fail("the name " + quote(target.name) + " is taken");
    if (target.marker != other.marker && target.marker.is_identified_by_colours &&
        other.marker.is_identified_by_colours &&
        std::ranges::is_permutation(target.marker.colours, other.marker.colours)) {
      entry.fail("its top has the colours of " + quote(other.name) +
                 "; expected other colours, or the very same top");
    }
    if (other.marker == target.marker && other.height != target.height) {
      entry.fail("its top is that of " + quote(other.name) + ", so expected the same height too");
    }
  }
}

void check_unique_address(const PortConfig& port, const BridgeConfig& config, const Value& value) {
  for (const RobotConfig& other : config.robots) {
    if (!other.link || port.address.empty() || other.link->port.address != port.address ||
        other.link->port.port != port.port)
      continue;
    value.fail(quote(other.target.name) + " has this address already");
  }
}

void add_robot(const Table& entry, BridgeConfig& config, Sources& sources,
               const RobotModelReader& read_model) {
  const CameraConfig& camera = config.vision.camera;
  RobotConfig robot;
  robot.target.name = entry.get("name", "its name in the scenario").text();
  robot.target.marker = read_top(entry, config.vision.colours);
  if (camera.output == CameraOutput::LeaguePoses && !robot.target.marker.league_id) {
    entry.find("top")->fail(
        "the league's vision knows only its own pattern; expected { team, number }");
  }
  if (entry.has("height") || !camera.depth) {
    robot.target.height =
        entry.get("height", "its top's height in m, as the camera has no depth")
            .number(between(0, tallest_share * camera.pose.position.z, Unit::Metres).usually(0, 3));
  }
  if (const auto link = entry.find("link")) {
    robot.link = read_link(*link, camera.is_emulated);
    check_unique_address(robot.link->port, config, *link);
  }
  const auto model = entry.find("model");
  robot.model = read_model(model ? model->file(robot_files, sources)
                                 : sources.open_bundled(robot_files, "robocar"));
  if (const auto speed = entry.find("max_speed"))
    robot.max_speed = speed->number(positive(10).in(Unit::MetresPerSecond));
  check_distinct(robot.target, config, entry);
  if (robot.max_speed > config.safety.max_speed) {
    entry.warn_of({"max_speed"},
                  concat("it does nothing, as it can only lower safety.max_speed, which is ",
                         with_unit(config.safety.max_speed, Unit::MetresPerSecond)));
  }
  config.robots.push_back(std::move(robot));
}

Marker read_spot(const Table& table, Spot spot, const BridgeConfig& config) {
  if (const auto colour = table.find("colour"))
    spot.colour = read_colour(*colour, config.vision.colours);
  table.read("radius", spot.radius, between(0.01, 0.5, Unit::Metres));
  return spot_marker(spot);
}

void read_spots(const Table& file, BridgeConfig& config) {
  if (const auto section = file.find("ball")) {
    const Table table = section->table({"colour", "radius"});
    const Marker spot = read_spot(table, {.is_ball = true}, config);
    if (std::abs(spot.radius / BallSpec{}.radius - 2) < 0.03) {
      table.warn_of({"radius"}, "that is a golf ball's diameter; its radius would be 0.0215");
    }
    const Target ball{.name = "ball", .marker = spot, .height = spot.radius};
    check_distinct(ball, config, table);
    config.ball = ball;
  }
  for (const Table& entry : file.tables("goal_mark", {"robot", "colour", "radius"})) {
    const std::string robot = read_robot_name(entry, "robot", config);
    const Target mark{.name = robot + "-goal",
                      .marker = read_spot(entry, {.colour = colour::Cyan, .radius = 0.05}, config),
                      .height = 0.0};
    check_distinct(mark, config, entry);
    config.marks.push_back({.target = mark, .goal_of = robot});
  }
}

UnmarkedConfig read_unmarked(const Value& value, const CameraConfig& camera) {
  const Table table = value.table({"count", "radius", "min_height"});
  if (!camera.depth) value.fail("unmarked things show only in depth, and this camera has none");
  UnmarkedConfig unmarked{.count = 4};
  table.read("count", unmarked.count, 0, 64);
  table.read("radius", unmarked.radius, between(0.05, 1, Unit::Metres));
  table.read("min_height", unmarked.min_height, between(0.04, 2, Unit::Metres));
  return unmarked;
}

SafetyConfig read_safety(const Value& value) {
  const Table table = value.table(
      {"max_speed", "max_acceleration", "max_turn_rate", "max_kick_speed", "edge_margin"});
  SafetyConfig safety;
  table.read("max_speed", safety.max_speed, positive(10).in(Unit::MetresPerSecond));
  table.read("max_acceleration", safety.max_acceleration,
             positive(20).in(Unit::MetresPerSecondSquared));
  table.read("max_turn_rate", safety.max_turn_rate,
             positive(50).in(Unit::RadiansPerSecond).usually(0, 28));
  table.read("max_kick_speed", safety.max_kick_speed, between(0, 12, Unit::MetresPerSecond));
  table.read("edge_margin", safety.edge_margin, between(0, 1, Unit::Metres));
  return safety;
}

/// [wiring.NAME]
Wiring read_wiring(const Value& value) {
  const Table table = value.table({"outputs", "gains", "dead_band", "delay"});
  Wiring wiring;
  if (const auto outputs = table.find("outputs")) {
    const std::vector<Value> list =
        outputs->list("an output's number for each wheel", 2, max_wheels);
    wiring.wheel_count = list.size();
    for (std::size_t wheel = 0; wheel < list.size(); ++wheel)
      wiring.outputs[wheel] =
          list[wheel].whole_number(1, static_cast<std::uint32_t>(list.size())) - 1;
    if (!std::ranges::is_permutation(wiring.outputs, Wiring{}.outputs))
      outputs->fail("expected each output once");
  }
  if (const auto gains = table.find("gains")) {
    const std::vector<Value> list = gains->list("a factor for each wheel", 2, max_wheels);
    if (wiring.wheel_count > 0 && list.size() != wiring.wheel_count)
      gains->fail("expected as many as there are outputs");
    wiring.wheel_count = list.size();
    for (std::size_t wheel = 0; wheel < list.size(); ++wheel) {
      wiring.gains[wheel] = list[wheel].number({.low = -5, .high = 5});
      if (std::abs(wiring.gains[wheel]) < 0.2) list[wheel].reject("a number farther from 0");
    }
  }
  table.read("dead_band", wiring.dead_band, between(0, 0.2, Unit::MetresPerSecond));
  table.read("delay", wiring.delay, between(0, 1, Unit::Seconds));
  return wiring;
}

void read_wirings(const Table& table, BridgeConfig& config) {
  std::vector<std::string> names;
  names.reserve(config.robots.size());
  for (const RobotConfig& robot : config.robots) names.push_back(lower_case(robot.target.name));
  for (const std::string& name : table.keys()) {
    const Value value = table.get(name, {});
    const auto robot = std::ranges::find(names, name);
    if (robot == names.end()) value.fail(unknown_name("robot", name, names));
    RobotConfig& wired = config.robots[robot - names.begin()];
    wired.wiring = read_wiring(value);
    if (!wired.link) value.warn("it does nothing, as that robot has no link");
  }
}

}  // namespace

BridgeConfig read_bridge(const Source& source, const RobotModelReader& read_model) {
  Sources sources;
  const Table file = parse_config(source, bridge_format,
                                  {"camera", "lens", "depth", "pose", "colours", "robot", "ball",
                                   "goal_mark", "unmarked", "safety", "rehearsal", "wiring"},
                                  sources.warnings());
  BridgeConfig config{.name = source.name, .vision = {.camera = read_camera(file, source.name)}};
  if (const auto colours = file.find("colours"))
    config.vision.colours = read_colours(colours->open_table());
  if (const auto safety = file.find("safety")) config.safety = read_safety(*safety);

  for (const Table& entry :
       file.tables("robot", {"name", "top", "height", "link", "model", "max_speed"})) {
    add_robot(entry, config, sources, read_model);
  }
  if (const auto wiring = file.find("wiring")) read_wirings(wiring->open_table(), config);
  read_spots(file, config);
  if (const auto unmarked = file.find("unmarked"))
    config.vision.unmarked = read_unmarked(*unmarked, config.vision.camera);
  if (const auto rehearsal = file.find("rehearsal"))
    config.rehearsal = read_rehearsal(*rehearsal, config);
  if (!config.vision.camera.is_emulated) {
    file.warn_of({"rehearsal"}, R"(it does nothing unless the camera's kind = "emulated")");
  }
  config.warnings = sources.warnings().list();
  return config;
}

}  // namespace omnipitch::bridge
