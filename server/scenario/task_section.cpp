#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

using RobotEntry = ScenarioBuilder::RobotEntry;

/// Why the robot could not arrive there, whichever way it faced and within its tolerances.
std::optional<std::string> find_goal_fault(const ScenarioBuilder& builder, BodyId robot,
                                           const Task& task, Vec2 goal) {
  const World& world = builder.scenario.world;
  if (!world.map) return std::nullopt;
  const Hull hull = world.hull_of(robot, goal, task.goal_heading.value_or(0.0));
  auto fault = builder.find_place_fault({.centre = goal, .radius = hull.inner_radius()},
                                        task.goal_tolerance);
  if (fault || !task.goal_heading) return fault;
  return builder.find_place_fault(hull, task.goal_tolerance + hull.radius * task.heading_tolerance);
}

Vec2 read_goal(const ScenarioBuilder& builder, const Value& value, BodyId robot, const Task& task) {
  const Vec2 goal = value.point(coordinate_range);
  if (const auto fault = find_goal_fault(builder, robot, task, goal)) value.fail(*fault);
  return goal;
}

Task read_arrival_rules(const Table& entry) {
  for (const char* key : {"goal_heading", "goal_tolerance", "heading_tolerance"}) {
    entry.allow_one_of({key, "target"});
  }
  Task task;
  if (const auto heading = entry.find("goal_heading")) {
    if (!entry.has("goal") && !entry.has("patrol") && !entry.has("tasks")) {
      heading->fail("expected a goal to go with it");
    }
    task.goal_heading = wrap_angle(heading->number(heading_range));
  }
  entry.read("goal_tolerance", task.goal_tolerance, between(1e-3, 1e3, Unit::Metres));
  entry.read("heading_tolerance", task.heading_tolerance,
             between(1e-3, 2 * pi, Unit::Radians).usually(0, 1.6));
  if (const auto time = entry.find("arrive_in"))
    task.arrive_in = time->number(positive(1e6).in(Unit::Seconds));
  return task;
}

void read_task(ScenarioBuilder& builder, const Table& entry, BodyId robot) {
  entry.allow_one_of({"goal", "target", "patrol", "tasks"});
  Task& task = builder.scenario.tasks[robot] = read_arrival_rules(entry);
  if (const auto goal = entry.find("goal"); goal && !is_random(*goal)) {
    task.goal = read_goal(builder, *goal, robot, task);
  }
  if (const auto target = entry.find("target")) {
    task.target = builder.find_body(*target);
    if (task.target == robot) target->reject("another body than the robot itself");
  }
  if (const auto goals = entry.find("patrol")) {
    Patrol& patrol = builder.scenario.patrols.emplace_back(Patrol{.robot = robot});
    for (const Value& goal : goals->list("a list of at least two [x, y]", 2)) {
      patrol.goals.push_back(read_goal(builder, goal, robot, task));
    }
    task.goal = patrol.goals.front();
  }
}

/// Every row must suit the robot, since some seed picks it.
std::vector<ListedTask> read_listed_tasks(ScenarioBuilder& builder, const RobotEntry& entry,
                                          const Value& file) {
  const Scenario& scenario = builder.scenario;
  if (!scenario.world.map) file.fail("its rows name cells; expected a [map]");
  const Source source = file.file(task_files, builder.sources);
  std::vector<ListedTask> rows = read_movingai_tasks(source, *scenario.world.map);
  if (rows.size() < entry.count) {
    file.fail(fmt::format("it has {} tasks; expected one for each of {} robots", rows.size(),
                          entry.count));
  }

  const BodyId robot = entry.first;
  const double heading = scenario.start.bodies[robot].heading;
  for (const ListedTask& row : rows) {
    const auto refuse = [&](std::string_view end, const std::optional<std::string>& fault) {
      if (fault) throw InputError(concat(source.name, ":", row.line, ": ", end, ": ", *fault));
    };
    refuse("start", builder.find_place_fault(scenario.world.hull_of(robot, row.start, heading)));
    refuse("goal", find_goal_fault(builder, robot, scenario.tasks[robot], row.goal));
  }
  return rows;
}

void read_seeded_tasks(ScenarioBuilder& builder, const RobotEntry& entry) {
  const auto is_drawn = [&](std::string_view key) {
    const auto place = entry.table.find(key);
    return place && is_random(*place);
  };
  SeededTasks seeded{.first = entry.first,
                     .count = entry.count,
                     .draws_start = is_drawn("position"),
                     .draws_heading = is_drawn("position") && !entry.table.has("heading"),
                     .draws_goal = is_drawn("goal"),
                     .origin = entry.table.origin()};
  if (const auto file = entry.table.find("tasks")) {
    seeded.listed = read_listed_tasks(builder, entry, *file);
  }
  if (seeded.draws_start || seeded.draws_goal || !seeded.listed.empty()) {
    builder.scenario.seeded_tasks.push_back(std::move(seeded));
  }
}

}  // namespace

void read_tasks(ScenarioBuilder& builder) {
  for (const RobotEntry& entry : builder.robot_entries) {
    for (BodyId i = 0; i < entry.count; ++i) read_task(builder, entry.table, entry.first + i);
    read_seeded_tasks(builder, entry);
    const Scenario& scenario = builder.scenario;
    doubt_task(entry.table, scenario.tasks[entry.first], scenario.world, builder.own_duration());
  }
}

}  // namespace omnipitch
