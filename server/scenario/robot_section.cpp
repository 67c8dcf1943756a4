#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/seat_reader.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr double overlap_tolerance = 1e-3;  // m

std::vector<Table> robot_entries(const Table& file) {
  return file.tables(
      "robot", {"name", "model", "position", "heading", "velocity", "max_speed", "max_acceleration",
                "planner", "params", "goal", "target", "patrol", "arrive_in"});
}

/// The model, with the entry's limits in place of its own.
RobotSpec read_limited_model(ScenarioBuilder& builder, const Table& entry) {
  RobotSpec spec = builder.load_model(entry.find("model"), "ssl");
  if (const auto speed = entry.find("max_speed")) {
    spec.set_max_speed(speed->number(range_of(&Limits::max_speed)));
  }
  if (const auto acceleration = entry.find("max_acceleration")) {
    spec.limits.max_acceleration = acceleration->number(range_of(&Limits::max_acceleration));
    spec.limits.max_braking = spec.limits.max_acceleration;
  }
  return spec;
}

void check_clear_of_robots(const Scenario& scenario, const Value& position, double radius) {
  const Vec2 centre = position.point();
  for (BodyId id = 0; id < scenario.world.body_count(); ++id) {
    const Body& other = scenario.world.bodies[id];
    const double least = radius + other.radius;
    if (distance(centre, scenario.start.bodies[id].position) < least - overlap_tolerance) {
      position.fail(fmt::format("it overlaps {}; expected a place at least {:g} m from it",
                                quote(other.name), least));
    }
  }
}

void read_robot_entry(ScenarioBuilder& builder, const Table& entry, std::size_t index) {
  const RobotSpec spec = read_limited_model(builder, entry);
  const Value position = entry.get("position", "[x, y]");
  BodyState state{.position = position.point(coordinate_range)};
  builder.check_clear_of_walls(position, spec.radius);
  check_clear_of_robots(builder.scenario, position, spec.radius);
  entry.read("heading", state.heading);
  state.heading = wrap_angle(state.heading);
  entry.read("velocity", state.velocity, speed_range);

  const std::string name = read_name(entry, fmt::format("r{}", index));
  const BodyId id = builder.add_body({.name = name,
                                      .radius = spec.radius,
                                      .height = spec.height,
                                      .model = builder.add_model(spec)},
                                     state, entry);
  add_seat(builder, {.name = name, .first = id},
           {.in_file = entry.find("planner"),
            .fallback = "auto",
            .from_command_line = builder.overrides.planner,
            .params = entry.find("params")},
           entry);
}

void read_task(ScenarioBuilder& builder, const Table& entry, BodyId robot) {
  entry.allow_one_of({"goal", "target", "patrol"});
  Task& task = builder.scenario.tasks[robot];
  if (const auto goal = entry.find("goal")) task.goal = goal->point(coordinate_range);
  if (const auto target = entry.find("target")) {
    task.target = builder.find_body(*target);
    if (task.target == robot) target->reject("another body than the robot itself");
  }
  if (const auto goals = entry.find("patrol")) {
    Patrol& patrol = builder.scenario.patrols.emplace_back(Patrol{.robot = robot});
    for (const Value& goal : goals->list("a list of at least two [x, y]", 2)) {
      patrol.goals.push_back(goal.point(coordinate_range));
    }
    task.goal = patrol.goals.front();
  }
  if (const auto time = entry.find("arrive_in")) task.arrive_in = time->number(positive(1e6));
}

}  // namespace

void read_robots(ScenarioBuilder& builder, const Table& file) {
  const std::vector<Table> entries = robot_entries(file);
  for (std::size_t i = 0; i < entries.size(); ++i) read_robot_entry(builder, entries[i], i);
}

void read_tasks(ScenarioBuilder& builder, const Table& file) {
  const std::vector<Table> entries = robot_entries(file);
  for (BodyId id = 0; id < entries.size(); ++id) read_task(builder, entries[id], id);
}

}  // namespace omnipitch
