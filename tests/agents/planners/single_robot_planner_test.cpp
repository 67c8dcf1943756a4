#include <fmt/core.h>

#include "omnipitch/agents/planners/common/collision_cone.h"
#include "omnipitch/core/math/random.h"
#include "run_record.h"
#include "support/catch.h"

// What holds for every planner that takes one robot to a goal.
namespace omnipitch {
namespace {

const std::vector<std::string> goal_planners{"dpl",   "pursuit", "virtual-plane",
                                             "fuzzy", "orca",    "fast-marching"};

Scenario trip(const std::string& planner, const std::string& model, const std::string& more) {
  return robot_scenario(fmt::format(
      "planner = '{}'\nmodel = '{}'\nposition = [-1, 0]\ngoal = [1, 0]\n{}", planner, model, more));
}

}  // namespace

TEST_CASE("Each planner ends within the goal's tolerances of place and heading, on any drive") {
  const std::string planner = GENERATE(from_range(goal_planners));
  const std::string model = GENERATE("ssl", "ohio", "robocar");
  const double tolerance = GENERATE(0.005, 0.05, 0.5);
  if (planner == "dpl" && model == "robocar") return;
  CAPTURE(planner, model, tolerance);

  const RunRecord record = record_run(
      trip(planner, model,
           fmt::format("goal_heading = -2.5\nheading_tolerance = 0.02\ngoal_tolerance = {}",
                       tolerance)));

  const BodyState& end = record.scenes.back().bodies[0];
  CHECK(record.succeeded());
  CHECK(distance(end.position, {1, 0}) <= tolerance);
  CHECK_THAT(wrap_angle(end.heading), WithinAbs(-2.5, 0.02));
}

TEST_CASE("Each planner turns to the goal's heading under a camera") {
  const std::string planner = GENERATE(from_range(goal_planners));
  const std::string model = planner == "dpl" ? "ssl" : "robocar";
  CAPTURE(planner);

  CHECK(record_run(under_camera(trip(planner, model, "goal_heading = 3"))).succeeded());
}

TEST_CASE("By lidar alone, each planner looks where it goes and touches nothing") {
  const std::string planner = GENERATE(from_range(goal_planners));
  const bool has_camera = GENERATE(false, true);
  CAPTURE(planner, has_camera);
  const Scenario scenario = trip(planner, "ssl", R"(
    heading = 3.14
    max_speed = 1
    sees = 'lidar'
    lidar = { field_of_view_degrees = 180 }
    [[obstacle]]
    position = [0, 0.1]
    radius = 0.15
    [[obstacle]]
    position = [2, -1.5]
    velocity = [0, 0.5])");

  const RunRecord record = record_run(has_camera ? under_camera(scenario) : scenario);

  CHECK(record.progress.collisions == 0);
  // To dpl, whatever a lidar finds standing is a wall, and it halts there.
  CHECK(record.progress.arrived_at.has_value() == (planner != "dpl"));
}

TEST_CASE("No planner crawls along a row of points that stands for a wall") {
  const std::string planner = GENERATE("dpl", "pursuit", "virtual-plane", "orca");
  CAPTURE(planner);
  Scenario with_wall = trip(planner, "ssl", "");
  Scenario with_points = with_wall;
  const double y = planner == "dpl" || planner == "orca" ? 0.135 : 0.25;
  with_wall.world.walls.push_back({.line = {{-2, y}, {2, y}}});
  for (int step = -100; step <= 100; ++step) {
    const Vec2 point{0.02 * step, y};
    with_points.world.walls.push_back({.line = {point, point}, .thickness = 0.002});
  }
  with_wall.world.index_walls();
  with_points.world.index_walls();

  const RunRecord along_wall = record_run(with_wall);
  const RunRecord along_points = record_run(with_points);

  REQUIRE(along_wall.succeeded());
  REQUIRE(along_points.succeeded());
  CHECK(*along_points.progress.arrived_at < 2 * *along_wall.progress.arrived_at);
}

TEST_CASE("Merged cones cover the same directions as the cones that they replace") {
  Random random(6);
  for (int round = 0; round < 50; ++round) {
    std::vector<CollisionCone> cones(1 + round);
    for (CollisionCone& cone : cones) {
      cone = cone_around(random.in_box({2, 2}), random.uniform(0.01, 0.3));
    }
    std::vector<CollisionCone> merged = cones;

    merge_overlapping(merged, 0);

    for (int trial = 0; trial < 100; ++trial) {
      const double angle = random.uniform(-pi, pi);
      const auto covers = [&](const CollisionCone& cone) { return cone.contains(angle); };
      REQUIRE(std::ranges::any_of(merged, covers) == std::ranges::any_of(cones, covers));
    }
  }
}

}  // namespace omnipitch
