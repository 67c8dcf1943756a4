#include "omnipitch/server/scenario/task_assignment.h"

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

void check_listed_start(const World& world, const Scene& start, BodyId robot,
                        const std::string& context) {
  const Hull hull = start.hull(world, robot);
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& other = world.bodies[id];
    if (id == robot || other.kind != BodyKind::Robot || !start.bodies[id].present) continue;
    if (hull.gap_to(start.hull(world, id)) >= -1e-3) continue;
    throw InputError(fmt::format("{} starts {} where it overlaps {}", context,
                                 quote(world.bodies[robot].name), quote(other.name)));
  }
}

void take_listed_tasks(const World& world, const SeededTasks& group, std::uint64_t seed,
                       TaskAssignment& assigned) {
  const std::uint64_t rows = group.listed.size();
  for (BodyId i = 0; i < group.count; ++i) {
    const ListedTask& row = group.listed[(seed % rows * group.count + i) % rows];
    const BodyId robot = group.first + i;
    assigned.start.bodies[robot].position = row.start;
    assigned.start.bodies[robot].present = true;
    assigned.tasks[robot].goal = row.goal;
    check_listed_start(
        world, assigned.start, robot,
        concat(group.origin, ": with seed ", seed, ", line ", row.line, " of 'tasks'"));
  }
}

}  // namespace

TaskAssignment assign_tasks(const Scenario& scenario, std::uint64_t seed) {
  TaskAssignment assigned{.start = scenario.start, .tasks = scenario.tasks};
  for (const SeededTasks& group : scenario.seeded_tasks) {
    const bool is_listed = !group.listed.empty();
    for (BodyId id = group.first; id < group.first + group.count; ++id) {
      if (is_listed || group.draws_start) assigned.start.bodies[id].present = false;
      if (is_listed || group.draws_goal) assigned.tasks[id].goal.reset();
    }
  }
  for (const SeededTasks& group : scenario.seeded_tasks) {
    if (!group.listed.empty()) take_listed_tasks(scenario.world, group, seed, assigned);
  }
  for (const SeededTasks& group : scenario.seeded_tasks) {
    if (group.listed.empty()) throw InputError(group.origin + ": random tasks need FreeSpace");
  }
  return assigned;
}

}  // namespace omnipitch
