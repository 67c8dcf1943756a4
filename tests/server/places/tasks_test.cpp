#include <set>

#include "omnipitch/server/scenario/task_assignment.h"
#include "site.h"

namespace omnipitch {
namespace {

/// A hall of 8 x 4 m, and a closed room to its right.
const std::vector<std::string> hall_and_room{"........@..", "........@..", "........@..",
                                             "........@.."};

}  // namespace

TEST_CASE("Random tasks are apart, connected and not short, and follow the seed") {
  Site site;
  const Scenario scenario = site.load(site.grid(hall_and_room) + R"(
    obstacle = [{ position = [4, 2], radius = 1 }]
    [[robot]]
    name = "cart"
    count = 6
    radius = 0.25
    position = "random"
    goal = "random"
    [[robot]]
    position = [1, 1]
    goal = [7, 3])");
  CHECK(list_of(scenario.world.body_names()) ==
        "cart0, cart1, cart2, cart3, cart4, cart5, r6 or o0");

  const Bounds inside = Bounds{{0, 0}, {8, 4}}.grown(-0.29);
  std::set<std::pair<double, double>> first_trips;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const auto [start, tasks] = assign_tasks(scenario, seed);
    first_trips.emplace(start.bodies[0].position.x, tasks[0].goal->x);
    for (BodyId id = 0; id < 6; ++id) {
      const Vec2 from = start.bodies[id].position;
      const Vec2 to = *tasks[id].goal;
      CHECK((inside.contains(from) && inside.contains(to)));
      CHECK(std::min(distance(from, {4, 2}), distance(to, {4, 2})) >= 1 + 0.25 + 0.2);
      CHECK(distance(from, to) > 1.8);
      for (BodyId other = id + 1; other < 7; ++other) {
        const double least = 0.25 + scenario.world.bodies[other].radius + 0.2;
        CHECK(distance(from, start.bodies[other].position) >= least);
        CHECK(distance(to, *tasks[other].goal) >= least);
      }
    }
  }
  CHECK(first_trips.size() == 30);

  Trial trial(scenario, 7);
  const TaskAssignment again = assign_tasks(restore_scenario(scenario.sources), 7);
  CHECK(trial.body("cart3").position == again.start.bodies[3].position);
  CHECK(trial->briefing(3).own[0].task == again.tasks[3]);
}

TEST_CASE("Still obstacles divide the free space as walls do") {
  const Scenario scenario = scenario_from(R"(
    field = { length = 10, width = 2, margin = 0 }
    obstacle = [{ position = [2, 0], radius = 1 }]
    robot = [{ position = "random", heading = 1, goal = "random" }])");
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto [start, tasks] = assign_tasks(scenario, seed);
    CHECK(std::max(start.bodies[0].position.x, tasks[0].goal->x) < 2.0);
    CHECK(start.bodies[0].heading == 1.0);
  }
}

TEST_CASE("Random tasks that cannot be had are refused") {
  Site site;
  const auto load = [&](const std::string& keys) {
    return site.load(site.grid(hall_and_room) + "[[robot]]\n" + keys);
  };
  CHECK(load("position = [1, 1]\ngoal = 'random'").tasks[0].goal->x < 8.0);
  CHECK_THROWS_WITH(load("position = [10, 1]\ngoal = 'random'"), mentions("position is cut off"));
  CHECK_THROWS_WITH(load("position = 'random'\ngoal = [10, 1]"), mentions("goal is cut off"));
  CHECK_THROWS_WITH(load("position = 'random'\nradius = 2"), mentions("fits nowhere"));
  CHECK_THROWS_WITH(load("position = 'random'\nradius = 1\ncount = 9"),
                    mentions("no room is left"));
  CHECK_THROWS_WITH(load("position = [1, 1]\ncount = 2"), mentions("cannot share a place"));
  CHECK_THROWS_WITH(load("position = 'anywhere'"), mentions("expected [x, y] or \"random\""));
}

TEST_CASE("With seed s, robot i takes row s * count + i of a task file, modulo its rows") {
  Site site;
  const auto load = [&](const std::string& rows, const std::string& keys = "count = 2") {
    site.write("a.scen", "version 1\n" + rows);
    return site.load(site.grid(hall_and_room) + "[[robot]]\ntasks = 'a.scen'\n" + keys);
  };
  std::string rows;
  for (int row = 0; row < 5; ++row)
    rows += concat("0\tmy map.map\t11\t4\t", row, "\t0\t", row, "\t3\t3.0\n");
  const Scenario scenario = load(rows);

  // 2^64 - 1 is a multiple of 5.
  for (const auto& [seed, first_row] :
       std::vector<std::pair<std::uint64_t, int>>{{0, 0}, {1, 2}, {2, 4}, {UINT64_MAX, 0}}) {
    Trial trial(scenario, seed);
    for (BodyId i = 0; i < 2; ++i) {
      const double x = (first_row + i) % 5 + 0.5;
      CHECK(trial->snapshot().scene.bodies[i].position == Vec2{x, 3.5});
      CHECK(trial->briefing(i).own[0].task.goal == Vec2{x, 0.5});
    }
  }

  CHECK_THROWS_WITH(load(rows, "count = 6"), mentions("it has 5 tasks"));
  CHECK_THROWS_WITH(load(rows, "goal = [1, 1]"), mentions("cannot go with 'tasks'"));
  CHECK_THROWS_WITH(load(rows + "0 a.map 32 32 0 0 1 1 2"),
                    mentions("a.scen:7: the task is for a map"));
  CHECK_THROWS_WITH(load(rows + "0 a.map 11 4 0 0 8 1 2"),
                    mentions("a.scen:7: goal: [8.5, 2.5] is in"));
  CHECK_THROWS_WITH(load(rows + "0 a.map 11 4 0 4 1 1 2"), mentions("start row: expected a whole"));
  CHECK_THROWS_WITH(load(rows + rows, "count = 6"), mentions("starts 'r5' where it overlaps 'r0'"));
}

}  // namespace omnipitch
