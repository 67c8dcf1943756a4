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
  double heading = 0.0;
  entry.read("heading", heading);
  if (spec.is_differential() &&
      std::abs(cross(direction(heading), velocity)) > 0.2 * length(velocity)) {
    entry.warn_of(
        {"velocity"},
        "a differential drive cannot move sideways; this is in the field's frame, so give "
        "it a heading to match");
  }
}

/// The start and the goals, as far as the entry gives them.
std::vector<Vec2> read_itinerary(const Table& entry) {
  std::vector<Vec2> places;
  if (const auto patrol = entry.find("patrol")) {
    for (const Value& goal : patrol->list("a list of at least two [x, y]", 2))
      places.push_back(goal.point());
    return places;
  }
  for (const char* key : {"position", "goal"}) {
    const auto place = entry.find(key);
    if (place && !place->is_text()) places.push_back(place->point());
  }
  return places;
}

void doubt_tolerance(const Table& entry, const Task& task, const World& world) {
  const std::vector<Vec2> places = read_itinerary(entry);
  double way = 0.0;  // m
  for (const Vec2 place : places) way = std::max(way, distance(place, places.front()));

  const Range metres = positive(unlimited).in(Unit::Metres);
  if (way > arrival_distance && way <= task.goal_tolerance && !task.goal_heading) {
    const std::string suggestion =
        metres.usually(0, way / 2).suggest_unit({&task.goal_tolerance, 1});
    entry.warn_of(
        {"goal_tolerance"},
        fmt::format("it arrives without moving, as its way is only {:.3g} m long{}", way,
                    task.goal_tolerance < 1 || suggestion.empty() ? "" : "; " + suggestion));
  } else {
    doubt_above(entry, "goal_tolerance", metres, std::max(1.5, shorter_side(world.bounds()) / 3));
  }
}

}  // namespace

void doubt_task(const Table& entry, const Task& task, const World& world,
                std::optional<double> duration) {
  if (!entry.has("goal") && !entry.has("patrol") && !entry.has("tasks") && !entry.has("target")) {
    return entry.warn_of({"goal_tolerance", "heading_tolerance", "arrive_in"},
                         "it does nothing, as the robot has no goal");
  }
  if (!entry.has("goal_heading")) {
    entry.warn_of({"heading_tolerance"}, "it does nothing without a goal_heading");
  }
  doubt_tolerance(entry, task, world);
  doubt_time(entry, "arrive_in", duration);
}

void doubt_robot(const Table& entry, const RobotSpec& spec, const World& world) {
  doubt_speeds(entry, spec);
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
