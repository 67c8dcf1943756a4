#include "omnipitch/server/scenario/reachability.h"

#include <fmt/core.h>

#include "omnipitch/core/routing/free_space.h"
#include "support/catch.h"
#include "support/drawn_map.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// Two walls that cross the whole field at that angle, but for a door.
std::string wall_with_door(Vec2 door, double angle, double width, double extent) {
  std::string text;
  for (const double side : {-1.0, 1.0}) {
    const Vec2 post = door + direction(angle) * (side * width / 2);
    const Vec2 end = door + direction(angle) * (side * extent);
    text += fmt::format("[[wall]]\nfrom = [{}, {}]\nto = [{}, {}]\n", post.x, post.y, end.x, end.y);
  }
  return text;
}

bool can_reach(const std::string& file, Vec2 goal) {
  const Scenario scenario = scenario_from(file);
  return Reachability(scenario).has_route(0, scenario.start.bodies[0].position, goal);
}

}  // namespace

TEST_CASE("A door just as wide as the robot is a route, and one 6% narrower is none") {
  const double side = GENERATE(9.0, 1000.0);
  Random random(3);
  for (int round = 0; round < (side < 100 ? 30 : 2); ++round) {
    const Vec2 door = random.in_box({1, 1});
    const double angle = random.uniform(0, pi);
    const Vec2 across = left_of(direction(angle)) * 2 + direction(angle);
    const bool fits = round % 2 == 0;
    const std::string file =
        fmt::format("field = {{ length = {0}, width = {0} }}\n", side) +
        fmt::format("robot = [{{ position = [{}, {}] }}]\n", door.x - across.x, door.y - across.y) +
        wall_with_door(door, angle, fits ? 0.18 : 0.17, side);

    CAPTURE(side, round);
    CHECK(can_reach(file, door + across) == fits);
  }
}

TEST_CASE("A robot that is not round has a route where its narrow side fits") {
  const std::string robot = "robot = [{ model = 'jackal', position = [-2, 0] }]\n";
  const Scenario scenario = scenario_from(robot);
  const double width = 2 * scenario.world.hull_of(0, {}, 0.0).inner_radius();
  REQUIRE(width < 1.5 * scenario.world.bodies[0].radius);

  CHECK(can_reach(robot + wall_with_door({}, pi / 2, width, 4), {2, 0}));
  CHECK_FALSE(can_reach(robot + wall_with_door({}, pi / 2, 0.9 * width, 4), {2, 0}));
}

TEST_CASE("A goal has a route if its tolerance reaches a place where the robot can be") {
  const auto robot = [](double tolerance) {
    return fmt::format("robot = [{{ position = [-2, 0], goal = [0, 1], goal_tolerance = {} }}]\n",
                       tolerance);
  };
  const std::string wall = "wall = [{ from = [0, -4], to = [0, 4] }]\n";
  const std::string crate = "obstacle = [{ position = [0, 0], radius = 0.5 }]\n";

  // The robot's radius is 0.09 m.
  CHECK(can_reach(robot(0.001) + wall, {-0.089, 0}));
  CHECK_FALSE(can_reach(robot(0.001) + wall, {-0.08, 0}));
  CHECK(can_reach(robot(0.59) + wall, {0.5, 0}));
  CHECK_FALSE(can_reach(robot(0.58) + wall, {0.5, 0}));
  CHECK(can_reach(robot(0.59) + crate, {0, 0}));
  CHECK_FALSE(can_reach(robot(0.58) + crate, {0, 0}));
  CHECK_FALSE(can_reach(robot(0.05), {4000, 0}));
}

TEST_CASE("Only an obstacle that stays on one spot throughout blocks a route") {
  const auto passes = [](const std::string& motion) {
    return can_reach(fmt::format("robot = [{{ position = [-2, 0] }}]\n"
                                 "obstacle = [{{ radius = 0.4, {} }}]\n",
                                 motion) +
                         wall_with_door({}, pi / 2, 1.0, 4),
                     {2, 0});
  };
  CHECK_FALSE(passes("position = [0, 0]"));
  CHECK_FALSE(passes("waypoints = [[0, 0, 0], [5, 0, 0]]"));
  CHECK_FALSE(passes("position = [0, 0], random = { speed = 0 }"));
  CHECK(passes("position = [0, 0], velocity = [0.1, 0]"));
  CHECK(passes("position = [0, 0], vanishes = 5"));
  CHECK(passes("position = [0, 0], appears = 5"));
  CHECK(passes("waypoints = [[0, 0, 0], [5, 0, 0], [6, 1, 0]]"));
}

TEST_CASE("Each robot's own size decides its route") {
  const Scenario scenario =
      scenario_from("robot = [{ position = [-2, 0] }, { position = [-2, 2], radius = 0.3 }]\n" +
                    wall_with_door({}, pi / 2, 0.4, 4));
  Reachability reachability(scenario);

  CHECK(reachability.has_route(0, {-2, 0}, {2, 0}));
  CHECK_FALSE(reachability.has_route(1, {-2, 2}, {2, 0}));
}

TEST_CASE("On any map, regions agree with a search wherever the disc's size leaves no doubt") {
  Random random(11);
  int connected = 0;
  int apart = 0;
  for (int round = 0; round < 8; ++round) {
    World world;
    world.set_map(std::make_shared<OccupancyMap>(speckled_map(24, 0.25, 0.2, random)));
    const double radius = random.uniform(0.1, 0.2);
    const Regions regions(world, radius);
    const FreeSpace same(world, radius);
    const FreeSpace smaller(world, 0.75 * radius);

    for (int pair = 0; pair < 30; ++pair) {
      const auto free_place = [&] {
        for (;;) {
          const Vec2 place = any_point_on(*world.map, random);
          const double gap = world.gap_to_walls({.centre = place, .radius = radius});
          if (gap > 0.0 && !world.map->is_blocked(place)) return place;
        }
      };
      const Vec2 start = free_place();
      const Vec2 goal = free_place();
      CAPTURE(round, pair);
      if (regions.connects(start, {goal, 0.001})) {
        ++connected;
        CHECK(smaller.shortest_path(start, goal));
      } else {
        ++apart;
        CHECK_FALSE(same.shortest_path(start, goal));
      }
    }
  }
  CHECK(connected > 30);
  CHECK(apart > 30);
}

}  // namespace omnipitch
