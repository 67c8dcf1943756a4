#include "omnipitch/bridge/config/rehearsal_section.h"

#include <algorithm>

#include "omnipitch/bridge/base/table_keys.h"
#include "omnipitch/bridge/config/camera_section.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

void warn_of_unused_keys(const Table& entry, MishapKind kind) {
  const auto keep_for = [&](const std::string& key, std::initializer_list<MishapKind> kinds) {
    if (std::ranges::find(kinds, kind) != kinds.end()) return;
    entry.warn_of({key}, "it does nothing for this kind of mishap");
  };
  using enum MishapKind;
  keep_for("robot", {Cover, Unplug, Reverse, Swap, Lift, Cross});
  keep_for("position", {Foot, Decoy});
  keep_for("wheel", {Reverse, Lift});
  keep_for("other", {Cross});
}

Mishap read_mishap(const Table& entry, const BridgeConfig& config) {
  const std::vector<std::string> kinds{"cover", "stall",   "unplug", "foot", "freeze",
                                       "decoy", "reverse", "swap",   "lift", "cross"};
  Mishap mishap{
      .kind = static_cast<MishapKind>(entry.get("kind", list_of(kinds)).choice("mishap", kinds))};
  entry.read("from", mishap.from, between(0, 1e6, Unit::Seconds).usually(0, 999));
  entry.read("until", mishap.until, between(mishap.from, unlimited, Unit::Seconds).usually(0, 999));
  warn_of_unused_keys(entry, mishap.kind);
  switch (mishap.kind) {
    case MishapKind::Stall:
    case MishapKind::Freeze: return mishap;
    case MishapKind::Foot:
    case MishapKind::Decoy:
      mishap.position =
          entry.get("position", "[x, y]").point(Range{}.in(Unit::Metres).usually(0, 20));
      return mishap;
    case MishapKind::Reverse:
    case MishapKind::Lift:
      if (const auto wheel = entry.find("wheel"))
        mishap.wheel = wheel->whole_number(1, max_wheels) - 1;
      break;
    case MishapKind::Cross: mishap.other = read_robot_name(entry, "other", config); break;
    case MishapKind::Cover:
    case MishapKind::Unplug:
    case MishapKind::Swap: break;
  }
  mishap.robot = read_robot_name(entry, "robot", config);
  return mishap;
}

}  // namespace

std::string read_robot_name(const Table& entry, std::string_view key, const BridgeConfig& config) {
  const Value value = entry.get(key, "the name of a [[robot]]");
  std::vector<std::string> names = names_of(config.targets());
  names.resize(config.robots.size());
  if (std::ranges::find(names, value.text()) == names.end())
    value.fail(unknown_name("robot", value.text(), names));
  return value.text();
}

RehearsalConfig read_rehearsal(const Value& value, const BridgeConfig& config) {
  const Table table = value.table({"noise", "light", "depth_holes", "wheel_error", "motor_delay",
                                   "speed_scale", "dead_band", "lens", "pose", "mishap"});
  RehearsalConfig rehearsal;
  table.read("noise", rehearsal.noise, {.low = 0, .high = 40});
  table.read("depth_holes", rehearsal.depth_holes, between(0, 1, Unit::Share));
  table.read("wheel_error", rehearsal.wheel_error, between(0, 0.3, Unit::Share));
  table.read("motor_delay", rehearsal.motor_delay, between(0, 1, Unit::Seconds));
  table.read("speed_scale", rehearsal.speed_scale, {.low = 0.1, .high = 10});
  table.read("dead_band", rehearsal.dead_band, between(0, 0.5, Unit::MetresPerSecond));
  if (const auto lens = table.find("lens"))
    rehearsal.lens = read_lens_of(*lens, config.vision.camera);
  if (const auto pose = table.find("pose")) rehearsal.pose = read_pose(*pose);
  if (const auto light = table.find("light"))
    rehearsal.light = read_triple(*light, "[red, green, blue]", {.low = 0, .high = 4});
  for (const Table& entry :
       table.tables("mishap", {"kind", "from", "until", "robot", "position", "wheel", "other"})) {
    rehearsal.mishaps.push_back(read_mishap(entry, config));
  }
  return rehearsal;
}

}  // namespace omnipitch::bridge
