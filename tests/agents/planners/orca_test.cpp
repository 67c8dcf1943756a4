#include <fmt/core.h>

#include "omnipitch/agents/planners/orca/half_planes.h"
#include "omnipitch/core/math/random.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

double worst_violation(std::span<const HalfPlane> planes, Vec2 velocity) {
  double worst = 0.0;
  for (const HalfPlane& plane : planes) worst = std::max(worst, plane.violation(velocity));
  return worst;
}

/// Robots at equal steps round a circle, each with its goal opposite.
std::string circle_of(int robots, const std::string& keys) {
  const double radius = std::max(2.0, 0.08 * robots);
  std::string text = fmt::format("field = {{ length = {0}, width = {0} }}\n", 2 * radius + 4);
  for (int robot = 0; robot < robots; ++robot) {
    const Vec2 place = direction(2 * pi * robot / robots) * radius;
    text += fmt::format("[[robot]]\nposition = [{}, {}]\ngoal = [{}, {}]\nheading = {}\n{}\n",
                        place.x, place.y, -place.x, -place.y, angle_of(-place), keys);
  }
  return text;
}

}  // namespace

TEST_CASE("Far from a still body, a robot may close just fast enough to touch it at the horizon") {
  const Vec2 creeping{0.2, 0};
  const HalfPlane plane = reciprocal_half_plane(
      {.offset = {3, 0}, .velocity = creeping, .radius = 1}, creeping, 1.0, 4.0);

  CHECK(distance(plane.point, {(3 - 1) / 4.0, 0}) < 1e-12);
  CHECK(distance(plane.normal, {-1, 0}) < 1e-12);
}

TEST_CASE("On a collision course, the least change puts the velocity on the cone's nearer leg") {
  const Vec2 velocity = direction(0.2) * 3;
  const double half_angle = std::asin(1.0 / 2.0);

  const HalfPlane plane = reciprocal_half_plane(
      {.offset = {2, 0}, .velocity = velocity, .radius = 1}, velocity, 1.0, 10.0);

  CHECK(distance(plane.point, direction(half_angle) * 3 * std::cos(half_angle - 0.2)) < 1e-12);
  CHECK(distance(plane.normal, left_of(direction(half_angle))) < 1e-12);
}

TEST_CASE("Two robots that each keep to their half-plane do not meet within the horizon") {
  const double radius = 0.5;
  const double horizon = 2.0;
  Random random(3);
  for (int round = 0; round < 1000; ++round) {
    const Vec2 offset = random.any_direction() * random.uniform(radius, 4.0);
    const Vec2 a = random.in_box({2, 2});
    const Vec2 b = random.in_box({2, 2});
    const HalfPlane for_a = reciprocal_half_plane({offset, a - b, radius}, a, 0.5, horizon);
    const HalfPlane for_b = reciprocal_half_plane({-offset, b - a, radius}, b, 0.5, horizon);

    const Vec2 relative = best_velocity({&for_a, 1}, 0, random.in_box({2, 2}), 100) -
                          best_velocity({&for_b, 1}, 0, random.in_box({2, 2}), 100);

    REQUIRE(distance(Segment{{}, relative * horizon}, offset) > radius - 1e-9);
  }
}

TEST_CASE("No velocity on a fine grid is better than the one that the linear program finds") {
  const double top_speed = 2.0;
  Random random(4);
  for (int round = 0; round < 60; ++round) {
    std::vector<HalfPlane> planes(1 + round % 6);
    for (HalfPlane& plane : planes) plane = {random.in_box({1, 1}), random.any_direction()};
    const Vec2 preferred = random.in_box({2, 2});

    const Vec2 found = best_velocity(planes, 0, preferred, top_speed);

    double least_violation = unlimited;
    double least_distance = unlimited;
    for (int i = 0; i < 41 * 41; ++i) {
      const auto [row, column] = std::div(i, 41);
      const Vec2 tried = at_most(Vec2{column - 20.0, row - 20.0} / 10, top_speed);
      const double violation = worst_violation(planes, tried);
      least_violation = std::min(least_violation, violation);
      if (violation == 0.0) least_distance = std::min(least_distance, distance(tried, preferred));
    }
    CHECK(length(found) <= top_speed + 1e-9);
    CHECK(worst_violation(planes, found) <= least_violation + 1e-3);
    CHECK(distance(found, preferred) <= least_distance + 1e-9);
  }
}

TEST_CASE("A wall's half-plane holds even when a body's must give") {
  const std::array planes{wall_half_plane({{1.5, -1}, {1.5, 1}}, {}, 0.5, 2.0),
                          HalfPlane{{1.5, 0}, {1, 0}}};

  CHECK_THAT(best_velocity(planes, 1, {}, 2.0).x, WithinAbs((1.5 - 0.5) / 2.0, 1e-3));
}

TEST_CASE("Every velocity that a wall's half-plane permits keeps off the wall") {
  const double radius = 0.3;
  const double horizon = 0.7;
  Random random(5);
  for (int round = 0; round < 2000; ++round) {
    const Vec2 end = random.in_box({2, 2});
    const Segment wall{end, round % 2 == 0 ? end : end + random.in_box({2, 2})};
    if (distance(wall, Vec2{}) <= radius) continue;
    const Vec2 velocity = random.in_box({2, 2});

    const HalfPlane plane = wall_half_plane(wall, velocity, radius, horizon);

    const Vec2 permitted = best_velocity({&plane, 1}, 1, random.in_box({4, 4}), 100);
    REQUIRE(distance(Segment{{}, permitted * horizon}, wall) > radius - 1e-9);
    REQUIRE(plane.violation({}) <= 0.0);
    if (distance(Segment{{}, velocity * horizon}, wall) > radius) {
      REQUIRE(plane.violation(velocity) < 1e-9);
    }
  }
}

TEST_CASE("Robots on orca cross a symmetric circle without contact") {
  const int robots = GENERATE(2, 3, 8, 12, 24);
  const std::string model = GENERATE("ssl", "robocar", "ideal");
  CAPTURE(robots, model);
  Trial trial(scenario_from(circle_of(robots, "model = '" + model + "'"), {.planner = "orca"}));

  CHECK(trial.run(50)->task_tracker().all_arrived());
  for (const Progress& progress : trial->task_tracker().progress()) CHECK(progress.collisions == 0);
}

TEST_CASE("Robots on orca that swing wide round a circle brake for the walls") {
  const auto [robots, width] = GENERATE(table<int, double>({{8, 6.0}, {10, 5.0}, {10, 4.6}}));
  std::string text = circle_of(robots, "");
  text.replace(0, text.find('\n'), fmt::format("field = {{ length = 8, width = {} }}", width));
  const Scenario scenario = scenario_from(text, {.planner = "orca"});

  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    CAPTURE(robots, width, seed);
    Trial trial(scenario, seed);
    CHECK(trial.run(30)->task_tracker().all_arrived());
    CHECK(
        std::ranges::max(trial->task_tracker().progress(), {}, &Progress::collisions).collisions ==
        0);
  }
}

TEST_CASE("With keep_right = 0, orca is the plain method, which stops face to face") {
  Trial trial(scenario_from(circle_of(4, "params = { keep_right = 0 }"), {.planner = "orca"}));

  CHECK_FALSE(trial.run(4).progress("r0").arrived_at);
}

TEST_CASE("Robots on orca swap places, but one alone is caught by a trap") {
  Trial swap(scenario_from(R"(
    robot = [{ position = [-2, 0], goal = [2, 0] }, { position = [2, 0], goal = [-2, 0] },
             { position = [0, -2], goal = [0, 2] }, { position = [0, 2], goal = [0, -2] }])",
                           {.planner = "orca"}));
  CHECK(swap.run(10)->task_tracker().all_arrived());
  for (const Progress& progress : swap->task_tracker().progress()) CHECK(progress.collisions == 0);

  Trial trap(bundled_scenario("trap", {.planner = "orca"}));
  CHECK_FALSE(trap.run(15).progress("r0").arrived_at);
}

}  // namespace omnipitch
