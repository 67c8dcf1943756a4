#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"
#include "omnipitch/server/scenario/robot_reader.h"
#include "omnipitch/server/scenario/seat_reader.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr double overlap_tolerance = 1e-3;  // m

void resize_model(const Value& radius, RobotSpec& spec) {
  if (!spec.footprint.empty()) {
    radius.fail(concat("the model ", quote(spec.name), " has a footprint; expected a round one"));
  }
  const double before = spec.radius;
  spec.radius = radius.number(range_of(&RobotSpec::radius));
  if (!spec.kicker) return;
  const Range faces = face_distances(spec.radius);
  const double scale = spec.radius / before;
  spec.kicker->face_distance =
      std::clamp(spec.kicker->face_distance * scale, faces.low, faces.high);
  spec.kicker->width = std::min(spec.kicker->width * scale, 2 * spec.radius);
}

/// The model, with the entry's size, limits and lidar in place of its own.
RobotSpec read_changed_model(ScenarioBuilder& builder, const Table& entry) {
  RobotSpec spec = builder.load_model(entry.find("model"), "ssl");
  if (const auto radius = entry.find("radius")) resize_model(*radius, spec);
  if (const auto speed = entry.find("max_speed")) {
    spec.set_max_speed(speed->number(range_of(&Limits::max_speed)));
  }
  if (const auto acceleration = entry.find("max_acceleration")) {
    spec.limits.max_acceleration = acceleration->number(range_of(&Limits::max_acceleration));
    spec.limits.max_braking = spec.limits.max_acceleration;
  }
  if (const auto lidar = entry.find("lidar")) fit_lidar(*lidar, spec);
  return spec;
}

Sight read_sight(const Table& entry, const RobotSpec& spec) {
  const auto sees = entry.find("sees");
  if (!sees || sees->choice("value", {"everything", "lidar"}) == 0) return Sight::Everything;
  if (spec.lidars.empty()) {
    sees->fail(concat("the model ", quote(spec.name), " has no lidar; add lidar = {} to fit one"));
  }
  if (const auto target = entry.find("target")) {
    target->fail(R"(a robot with sees = "lidar" is told of no other body; expected a goal)");
  }
  return Sight::Lidar;
}

/// Against the walls, and the robots that have a place so far.
void check_start(const ScenarioBuilder& builder, const Value& position, BodyId robot) {
  const World& world = builder.scenario.world;
  const Scene& start = builder.scenario.start;
  const Hull hull = start.hull(world, robot);
  if (const auto fault = builder.find_place_fault(hull)) position.fail(*fault);

  for (BodyId id = 0; id < robot; ++id) {
    const double least = hull.radius + world.bodies[id].radius;
    if (!start.bodies[id].present || distance(hull.centre, start.bodies[id].position) >= least) {
      continue;
    }
    const Hull other = start.hull(world, id);
    if (hull.gap_to(other) >= -overlap_tolerance) continue;
    const std::string name = quote(world.bodies[id].name);
    position.fail(
        hull.is_round() && other.is_round()
            ? fmt::format("it overlaps {}; expected a place at least {:g} m from it", name, least)
            : fmt::format("it overlaps {} by {:.3g} m; expected another place or heading", name,
                          -hull.gap_to(other)));
  }
}

/// A robot whose place follows from the seed is not present until the tasks are assigned.
BodyState read_start_state(const Table& entry) {
  entry.allow_one_of({"position", "tasks"});
  BodyState state{.present = false};
  if (!entry.has("tasks")) {
    const Value position = entry.get("position", R"([x, y] or "random")");
    state.present = !is_random(position);
    if (state.present) state.position = position.point(coordinate_range);
  }
  entry.read("heading", state.heading, heading_range);
  state.heading = wrap_angle(state.heading);
  entry.read("velocity", state.velocity, travel_speeds);
  return state;
}

void read_robot_entry(ScenarioBuilder& builder, const Table& entry) {
  const RobotSpec spec = read_changed_model(builder, entry);
  const BodyState state = read_start_state(entry);
  Body body{.radius = spec.radius,
            .height = spec.height,
            .model = builder.add_model(spec),
            .sees = read_sight(entry, spec)};

  const BodyId first = builder.scenario.world.body_count();
  BodyId count = 1;
  entry.read("count", count, 1, max_bodies);
  if (count > 1 && state.present) {
    entry.find("count")->fail(
        R"(they cannot share a place; expected position = "random" or tasks)");
  }
  builder.robot_entries.push_back({.table = entry, .first = first, .count = count});
  doubt_robot(entry, spec, builder.scenario.world);

  for (BodyId id = first; id < first + count; ++id) {
    body.name = read_name(entry, fmt::format("r{}", id));
    if (entry.has("name") && entry.has("count")) body.name += std::to_string(id - first);
    builder.add_body(body, state, entry);
    if (state.present) check_start(builder, *entry.find("position"), id);
    add_seat(builder, {.name = body.name, .first = id},
             {.in_file = entry.find("planner"),
              .fallback = "auto",
              .from_command_line = builder.overrides.planner,
              .params = entry.find("params")},
             entry);
  }
}

}  // namespace

void read_robots(ScenarioBuilder& builder, const Table& file) {
  for (const Table& entry : file.tables("robot", {"name",
                                                  "count",
                                                  "model",
                                                  "radius",
                                                  "lidar",
                                                  "sees",
                                                  "position",
                                                  "heading",
                                                  "velocity",
                                                  "max_speed",
                                                  "max_acceleration",
                                                  "planner",
                                                  "params",
                                                  "goal",
                                                  "goal_heading",
                                                  "goal_tolerance",
                                                  "heading_tolerance",
                                                  "tasks",
                                                  "target",
                                                  "patrol",
                                                  "arrive_in"})) {
    read_robot_entry(builder, entry);
  }
}

}  // namespace omnipitch
