#include <fmt/core.h>

#include "omnipitch/server/simulation/result.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// Between any obstacle and any other body or wall, in m.
double least_obstacle_gap(const Simulation& simulation) {
  const World& world = simulation.world();
  const Scene& scene = simulation.snapshot().scene;
  double least = unlimited;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Obstacle) continue;
    const Hull hull = scene.hull(world, id);
    least = std::min(least, world.gap_to_walls(hull));
    for (BodyId other = 0; other < world.body_count(); ++other) {
      if (other != id) least = std::min(least, hull.gap_to(scene.hull(world, other)));
    }
  }
  return least;
}

std::string scattered(int count, double radius) {
  return fmt::format("[[obstacle]]\nradius = {}\nrandom = {{ count = {}, speed = 0 }}\n", radius,
                     count);
}

}  // namespace

TEST_CASE("Scattered obstacles overlap nothing, and leave a patrol's points free") {
  const Scenario scenario = scenario_from(
      "ball = { position = [1, 1] }\nwall = [{ from = [-2, -2], to = [2, -1], thickness = 0.2 }]\n"
      "robot = [{ position = [-4, 0], patrol = [[-3, 2], [3, 2]] }]\n" +
      scattered(60, 0.1) + scattered(25, 0.3) + scattered(3, 0.7) +
      "[[obstacle]]\nposition = [3, -1.5]\nradius = 0.6");
  CHECK(scenario.warnings.empty());
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    Trial trial(scenario, seed);
    CHECK(least_obstacle_gap(*trial) >= -1e-9);
    const double from_point = distance(trial.body("o60").position, Vec2{3, 2});
    CHECK(from_point > 0.3 + 0.09 + 0.4);
  }
}

TEST_CASE("Scattered obstacles find room where they cover 70% of the floor") {
  // Drawing places at random jams at 55%. The floor is 9.6 by 6.6 m.
  Trial trial(scenario_from(scattered(157, 0.3)), GENERATE(0U, 1U, 2U));
  CHECK(least_obstacle_gap(*trial) >= -1e-9);
  CHECK(result_of(*trial).warnings.empty());
}

TEST_CASE("Scattered obstacles that cannot fit get one warning, and the run goes on") {
  Trial trial(scenario_from("duration = 0.1\n" + scattered(60, 0.8)), 1);
  const RunResult result = result_of(*trial.run());

  CHECK(result.finished);
  REQUIRE(result.warnings.size() == 1);
  CHECK_THAT(result.warnings[0],
             mentions("test.toml:5: obstacle.random: ") && mentions("of the 60 scattered"));
}

TEST_CASE("Scattered obstacles do not change the paths of those that move") {
  const std::string movers = "[[obstacle]]\nname = 'm'\nrandom = { count = 5, speed = 1 }\n";
  Trial alone(scenario_from(movers), 4);
  Trial among(scenario_from(scattered(40, 0.3) + movers), 4);

  CHECK(alone.run(3).body("m3").position == among.run(3).body("m3").position);
}

}  // namespace omnipitch
