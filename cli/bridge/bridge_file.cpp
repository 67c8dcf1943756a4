#include "omnipitch/cli/bridge/bridge_file.h"

#include <algorithm>

#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch::bridge {
namespace {

constexpr std::uint32_t bridge_format = 1;
constexpr std::size_t most_colours = 32;
constexpr double least_colourfulness = 30.0;  // between the strongest and weakest channel, of 255
constexpr double tallest_share = 0.5;         // of the camera's height

Rgb read_rgb(const Value& value) {
  return read_triple(value, "[red, green, blue]", {.low = 0, .high = 255});
}

void read_colours(const Table& table, BridgeConfig& config) {
  for (const std::string& name : table.keys()) {
    const Value value = table.get(name, {});
    const Rgb rgb = read_rgb(value);
    if (name == "floor") {
      config.floor_colour = rgb;
      continue;
    }
    if (std::max({rgb.x, rgb.y, rgb.z}) - std::min({rgb.x, rgb.y, rgb.z}) < least_colourfulness) {
      value.fail("this is nearly grey; markers are told apart by hue, so expected a strong colour");
    }
    const auto known = std::ranges::find(config.colours, name, &NamedColour::name);
    if (known != config.colours.end()) {
      known->rgb = rgb;
    } else {
      if (config.colours.size() == most_colours) value.fail("there are too many colours");
      config.colours.push_back({name, rgb});
    }
  }
}

ColourId read_colour(const Value& value, const BridgeConfig& config) {
  return static_cast<ColourId>(value.choice("colour", names_of(config.colours)));
}

Marker read_top(const Value& value, const BridgeConfig& config) {
  const Table any = value.open_table();
  if (any.has("team") || any.has("number")) {
    const Table table = value.table({"team", "number"});
    const bool is_blue =
        table.get("team", "blue or yellow").choice("team", {"blue", "yellow"}) == 0;
    return Butterfly{
        .team = is_blue ? Team::Blue : Team::Yellow,
        .number = table.get("number", "the pattern's number").whole_number(0, butterfly_count - 1)};
  }
  const Table table = value.table({"front", "back", "radius", "team", "number"});
  TwoColourTop top{.front = read_colour(table.get("front", "a colour's name"), config),
                   .back = read_colour(table.get("back", "a colour's name"), config)};
  if (top.front == top.back) value.fail("expected two different colours");
  table.read("radius", top.radius, {.low = 0.02, .high = 0.5});
  return top;
}

/// Fails where `target` could be taken for one that was read before.
void check_distinct(const Target& target, const BridgeConfig& config, const Table& entry) {
  for (const Target& other : config.targets()) {
    if (other.name == target.name) entry.fail("the name " + quote(target.name) + " is taken");
    const auto* top = std::get_if<TwoColourTop>(&target.marker);
    const auto* rival = std::get_if<TwoColourTop>(&other.marker);
    if (top != nullptr && rival != nullptr && *top != *rival &&
        std::minmax(top->front, top->back) == std::minmax(rival->front, rival->back)) {
      entry.fail("its top has the colours of " + quote(other.name) +
                 "; expected other colours, or the very same top");
    }
    if (other.marker == target.marker && other.height != target.height) {
      entry.fail("its top is that of " + quote(other.name) + ", so expected the same height too");
    }
  }
}

void check_own_line(const LinkConfig& link, const BridgeConfig& config, const Value& value) {
  for (const RobotConfig& other : config.robots) {
    if (!other.link || link.address.empty() || other.link->address != link.address ||
        other.link->port != link.port)
      continue;
    value.fail(quote(other.target.name) + " has this address already");
  }
}

void read_bridged_robot(const Table& entry, BridgeConfig& config, Sources& sources) {
  RobotConfig robot{
      .target = {
          .name = entry.get("name", "its name in the scenario").text(),
          .marker = read_top(entry.get("top", "{ front, back } or { team, number }"), config)}};
  if (config.camera.kind == CameraKind::League &&
      !std::holds_alternative<Butterfly>(robot.target.marker)) {
    entry.find("top")->fail(
        "the league's vision knows only its own pattern; expected { team, number }");
  }
  if (entry.has("height") || !config.camera.depth) {
    robot.target.height =
        entry.get("height", "its top's height in m, as the camera has no depth")
            .number({.low = 0, .high = tallest_share * config.camera.pose.position.z});
  }
  if (const auto link = entry.find("link")) {
    robot.link = read_link(*link, config.camera.kind == CameraKind::Emulated);
    check_own_line(*robot.link, config, *link);
  }
  const auto model = entry.find("model");
  robot.model = read_robot(model ? model->file(robot_files, sources)
                                 : sources.open_bundled(robot_files, "robocar"));
  if (const auto speed = entry.find("max_speed")) robot.max_speed = speed->number(positive(10));
  check_distinct(robot.target, config, entry);
  config.robots.push_back(std::move(robot));
}

std::string read_robot_name(const Table& entry, const BridgeConfig& config) {
  const Value value = entry.get("robot", "the name of a [[robot]]");
  std::vector<std::string> names = names_of(config.targets());
  names.resize(config.robots.size());
  if (std::ranges::find(names, value.text()) == names.end())
    value.fail(unknown_name("robot", value.text(), names));
  return value.text();
}

Spot read_spot(const Table& table, Spot spot, const BridgeConfig& config) {
  if (const auto colour = table.find("colour")) spot.colour = read_colour(*colour, config);
  table.read("radius", spot.radius, {.low = 0.01, .high = 0.5});
  return spot;
}

void read_spots(const Table& file, BridgeConfig& config) {
  if (const auto section = file.find("ball")) {
    const Table table = section->table({"colour", "radius"});
    const Spot spot = read_spot(table, {.is_ball = true}, config);
    const Target ball{.name = "ball", .marker = spot, .height = spot.radius};
    check_distinct(ball, config, table);
    config.ball = ball;
  }
  for (const Table& entry : file.tables("goal_mark", {"robot", "colour", "radius"})) {
    const std::string robot = read_robot_name(entry, config);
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
  table.read("radius", unmarked.radius, {.low = 0.05, .high = 1});
  table.read("min_height", unmarked.min_height, {.low = 0.04, .high = 2});
  return unmarked;
}

SafetyConfig read_safety(const Value& value) {
  const Table table = value.table(
      {"max_speed", "max_acceleration", "max_turn_rate", "max_kick_speed", "edge_margin"});
  SafetyConfig safety;
  table.read("max_speed", safety.max_speed, positive(10));
  table.read("max_acceleration", safety.max_acceleration, positive(20));
  table.read("max_turn_rate", safety.max_turn_rate, positive(50));
  table.read("max_kick_speed", safety.max_kick_speed, {.low = 0, .high = 12});
  table.read("edge_margin", safety.edge_margin, {.low = 0, .high = 1});
  return safety;
}

Mishap read_mishap(const Table& entry, const BridgeConfig& config) {
  Mishap mishap{
      .kind = static_cast<MishapKind>(entry.get("kind", "cover, stall, unplug or foot")
                                          .choice("mishap", {"cover", "stall", "unplug", "foot"}))};
  entry.read("from", mishap.from, {.low = 0});
  entry.read("until", mishap.until, {.low = mishap.from, .high = unlimited});
  if (mishap.kind == MishapKind::Foot) mishap.position = entry.get("position", "[x, y]").point();
  if (mishap.kind == MishapKind::Cover || mishap.kind == MishapKind::Unplug) {
    mishap.robot = read_robot_name(entry, config);
  }
  return mishap;
}

RehearsalConfig read_rehearsal(const Value& value, const BridgeConfig& config) {
  const Table table =
      value.table({"noise", "light", "depth_holes", "wheel_error", "motor_delay", "mishap"});
  RehearsalConfig rehearsal;
  table.read("noise", rehearsal.noise, {.low = 0, .high = 40});
  table.read("depth_holes", rehearsal.depth_holes, {.low = 0, .high = 1});
  table.read("wheel_error", rehearsal.wheel_error, {.low = 0, .high = 0.3});
  table.read("motor_delay", rehearsal.motor_delay, {.low = 0, .high = 1});
  if (const auto light = table.find("light"))
    rehearsal.light = read_triple(*light, "[red, green, blue]", {.low = 0, .high = 4});
  for (const Table& entry :
       table.tables("mishap", {"kind", "from", "until", "robot", "position"})) {
    rehearsal.mishaps.push_back(read_mishap(entry, config));
  }
  return rehearsal;
}

}  // namespace

BridgeConfig read_bridge(const Source& source) {
  const Table file = parse_config(source, bridge_format,
                                  {"camera", "lens", "depth", "pose", "colours", "robot", "ball",
                                   "goal_mark", "unmarked", "safety", "rehearsal"});
  BridgeConfig config{.name = source.name, .camera = read_camera(file, source.name)};
  if (const auto colours = file.find("colours")) read_colours(colours->open_table(), config);

  Sources sources;
  for (const Table& entry :
       file.tables("robot", {"name", "top", "height", "link", "model", "max_speed"})) {
    read_bridged_robot(entry, config, sources);
  }
  read_spots(file, config);
  if (const auto unmarked = file.find("unmarked"))
    config.unmarked = read_unmarked(*unmarked, config.camera);
  if (const auto safety = file.find("safety")) config.safety = read_safety(*safety);
  if (const auto rehearsal = file.find("rehearsal"))
    config.rehearsal = read_rehearsal(*rehearsal, config);
  return config;
}

std::unique_ptr<Camera> open_any_camera(const BridgeConfig& config) {
  if (config.camera.kind == CameraKind::Emulated) return open_demo_camera(config);
  if (config.camera.kind == CameraKind::League) return open_league_camera(config.camera);
  return open_camera(config.camera, tell);
}

}  // namespace omnipitch::bridge
