#include <fmt/core.h>

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"

namespace omnipitch {
namespace {

void doubt_speeds(const Table& entry, const RobotSpec& spec) {
  const double limit = spec.limits.max_speed;
  if (limit > range_of(&Limits::max_speed).usual_high) return;  // that has its own warning

  if (entry.has("max_speed") && spec.limits.cones) {
    const double most = DriveModel(spec).top_speed();
    if (most < 0.7 * limit) {
      entry.warn_of({"max_speed"}, fmt::format("the wheels of the model {} allow only {:.3g} m/s",
                                               quote(spec.name), most));
    }
  }
  Vec2 velocity;
  entry.read("velocity", velocity);
  if (length(velocity) > 1.01 * limit && length(velocity) <= travel_speeds.usual_high) {
    entry.warn_of({"velocity"},
                  fmt::format("it starts at {:.3g} m/s, above its max_speed of {:g} m/s",
                              length(velocity), limit));
  }
}

void doubt_arrival_rules(const Table& entry, std::optional<double> duration) {
  if (!entry.has("goal") && !entry.has("patrol") && !entry.has("tasks") && !entry.has("target")) {
    return entry.warn_of({"goal_tolerance", "heading_tolerance", "arrive_in"},
                         "it does nothing, as the robot has no goal");
  }
  if (!entry.has("goal_heading")) {
    entry.warn_of({"heading_tolerance"}, "it does nothing without a goal_heading");
  }
  if (duration) doubt_after_end(entry, "arrive_in", *duration);
}

}  // namespace

void doubt_robot(const Table& entry, const RobotSpec& spec, const World& world,
                 std::optional<double> duration) {
  doubt_speeds(entry, spec);
  doubt_arrival_rules(entry, duration);
  if (const auto lidar = entry.find("lidar")) {
    const Table table = lidar->open_table();
    doubt_lidar(table, spec);
    if (spec.lidars.front().rate > world.tick_rate) {
      table.warn_of({"rate"},
                    fmt::format("it scans once a tick at most, and the tick_rate is {:g} Hz",
                                world.tick_rate));
    }
  }
}

}  // namespace omnipitch
