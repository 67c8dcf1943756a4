#include <fmt/core.h>

#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

const std::string through_a_camera = "sensing = { mode = 'camera' }\n";

/// On `auto`, at 2 m/s and 3 m/s^2.
std::string commuter(Vec2 from, Vec2 to) {
  return fmt::format(
      "[[robot]]\nposition = [{}, {}]\ngoal = [{}, {}]\nmax_speed = 2\nmax_acceleration = 3\n",
      from.x, from.y, to.x, to.y);
}

std::string partition(Vec2 from, Vec2 to) {
  return fmt::format("[[wall]]\nfrom = [{}, {}]\nto = [{}, {}]\n", from.x, from.y, to.x, to.y);
}

std::string pillar(Vec2 at, double radius) {
  return fmt::format("[[obstacle]]\nposition = [{}, {}]\nradius = {}\n", at.x, at.y, radius);
}

/// A wall across the field at x = 0, with a gap around y = 1.
std::string doorway(double width) {
  return partition({0, -3.3}, {0, 1 - width / 2}) + partition({0, 1 + width / 2}, {0, 3.3});
}

/// Whether every robot arrives within `seconds`, and none touches anything.
bool all_get_there(Trial& trial, double seconds) {
  const std::vector<Progress>& progress = trial.run(seconds)->task_tracker().progress();
  return trial->task_tracker().all_arrived() &&
         std::ranges::all_of(progress, [](const Progress& p) { return p.collisions == 0; });
}

bool all_get_there(const std::string& text, double seconds) {
  Trial trial(scenario_from("duration = 100\n" + text));
  return all_get_there(trial, seconds);
}

}  // namespace

TEST_CASE("auto crosses an empty field in nearly the least time that its limits allow") {
  Trial trial(scenario_from(commuter({-4, 0}, {4, 0})));
  const double stopping = 8 / 2.0 + 2.0 / 3;  // D/v + v/a
  const double within_reach = stopping - std::sqrt(2 * arrival_distance / 3);

  CHECK_THAT(trial.run().progress("r0").arrived_at.value(), WithinRel(within_reach, 0.02));
}

TEST_CASE("auto takes every kind of robot out of a trap, through a camera too") {
  const std::string model = GENERATE("ssl", "ohio", "robocar", "ideal");
  const std::string sensing = GENERATE(std::string(), through_a_camera);
  const std::string trap =
      partition({-1, 1}, {1, 1}) + partition({1, 1}, {1, -1}) + partition({1, -1}, {-1, -1});

  CAPTURE(model, sensing);
  CHECK(all_get_there(
      sensing + trap + "[[robot]]\nposition = [0, 0]\ngoal = [3, 0]\nmodel = '" + model + "'", 15));
}

TEST_CASE("auto goes round a trap made of still obstacles, and one made of parked robots") {
  const bool parked = GENERATE(false, true);
  std::string cup;
  for (int i = -7; i <= 7; ++i) {
    const Vec2 place = direction(i * 0.25) * 1.2;
    cup += parked ? commuter(place, place) : pillar(place, 0.15);
  }

  CHECK(all_get_there(commuter({-4, 0}, {4, 0}) + cup, 12));
}

TEST_CASE("auto winds through a maze") {
  std::string maze;
  for (int i = -3; i <= 3; ++i) {
    const double side = i % 2 == 0 ? 1 : -1;
    maze += partition({i * 0.5, side * 3.3}, {i * 0.5, side * -1.0});
  }

  CHECK(all_get_there(commuter({-4, 0}, {4, 0}) + maze, 22));
}

TEST_CASE("auto passes a doorway with 25 mm to spare, and waits before one that is too narrow") {
  CHECK(all_get_there(commuter({-3, -2}, {3, -1}) + doorway(0.18 + 2 * 0.025), 9));

  Trial barred(scenario_from(commuter({-3, -2}, {3, -1}) + doorway(0.17)));
  CHECK_FALSE(barred.run(10).progress("r0").arrived_at);
  CHECK(barred.progress("r0").collisions == 0);
}

TEST_CASE("auto reaches a goal in a corner") {
  CHECK(all_get_there(commuter({0, 0}, {4.69, 3.19}), 5));
}

TEST_CASE("Robots on auto swap places across a perfectly symmetric circle") {
  const int count = GENERATE(2, 4, 16, 32);
  std::string ring;
  for (int i = 0; i < count; ++i) {
    const Vec2 place = direction(2 * pi * i / count) * 2.5;
    ring += commuter(place, -place);
  }

  CAPTURE(count);
  CHECK(all_get_there(ring, 8));
}

TEST_CASE("Of two robots on auto that meet in a single lane, one backs out") {
  std::string lane;
  for (const double side : {-1.0, 1.0}) {
    lane += partition({-1.5, side * 0.15}, {1.5, side * 0.15}) +
            partition({0, side * 0.15}, {0, side * 3.3});
  }

  CHECK(all_get_there(commuter({-3, 0}, {3, 1}) + commuter({3, 0}, {-3, 1}) + lane, 20));
}

TEST_CASE("auto waits at a safe distance while its goal is occupied") {
  const std::string leaves_towards_it =
      "[[obstacle]]\nradius = 0.2\nwaypoints = [[0, 2, 0], [6, 2, 0], [9, 0, 0.2]]\n";

  CHECK(all_get_there(commuter({-2, 0}, {2, 0}) + leaves_towards_it, 10));
}

TEST_CASE("auto keeps its margin from an obstacle, a robot and a wall") {
  struct Case {
    std::string param;
    std::string thing;  // at the origin when the robot comes by
    double radius;
  };
  const auto [param, thing, radius] = GENERATE(
      Case{"obstacle_margin", pillar({0, 0}, 0.2), 0.2},
      Case{"obstacle_margin", "[[obstacle]]\nposition = [0, -1.2]\nvelocity = [0, 0.5]\n", 0.09},
      Case{"robot_margin", "[[robot]]\nposition = [0, 0]\nplanner = 'remote'\n", 0.09},
      Case{"wall_margin", partition({0, 0}, {0, -3.3}), 0.0});
  const auto least_gap = [&](double margin) {
    Trial trial(scenario_from("duration = 20\n" + commuter({-3.5, -0.05}, {3.5, -0.05}) +
                              fmt::format("params = {{ {} = {} }}\n", param, margin) + thing));
    double least = unlimited;
    while (!trial->finished()) {
      const std::vector<BodyState>& bodies =
          trial.run(trial->world().dt())->snapshot().scene.bodies;
      const Vec2 centre = bodies.size() > 1 ? bodies[1].position : Vec2{};
      least = std::min(least, distance(bodies[0].position, centre) - radius - 0.09);
    }
    CHECK(trial.progress("r0").arrived_at);
    return least;
  };

  CAPTURE(thing);
  CHECK(least_gap(0.0) < 0.7);
  CHECK(least_gap(0.8) >= 0.8);
}

TEST_CASE("A robot on auto that has arrived dodges, and goes back") {
  const std::string task = GENERATE("goal = [0, 0]\n", "");
  Trial trial(scenario_from("[[robot]]\nposition = [0, 0]\n" + task +
                            "[[obstacle]]\nradius = 0.2\nposition = [-3, 0]\nvelocity = [1, 0]"));

  trial.run_on(6);

  CHECK(trial.progress("r0").collisions == 0);
  CHECK(length(trial.body("r0").position) < arrival_distance);
}

TEST_CASE("auto follows an operator who moves its goal") {
  Trial trial(scenario_from(commuter({-3, 0}, {3, 0}) + doorway(0.5)));
  trial.run(1.2);

  trial->intervene(NewGoal{.robot = 0, .goal = {-2, -2}});

  CHECK(all_get_there(trial, 5));
  CHECK(distance(trial.body("r0").position, {-2, -2}) <= arrival_distance);
}

TEST_CASE("auto reaches a target without touching it, and then stays beside it") {
  Trial trial(
      scenario_from("[[robot]]\nposition = [-4, 2]\ntarget = 'prey'\n"
                    "[[obstacle]]\nname = 'prey'\nposition = [0, -2]\nvelocity = [0.3, 0.5]"));
  const auto gap = [&] {
    return distance(trial.body("r0").position, trial.body("prey").position) - 0.18;
  };

  double least = unlimited;
  while (trial.time() < 7) {
    trial.run_on(1.0 / 60);
    least = std::min(least, gap());
  }

  CHECK(trial.progress("r0").arrived_at.value() < 2.5);
  CHECK(least > 0.0);
  CHECK(gap() < arrival_distance);
}

TEST_CASE("auto gets through the bundled traffic on nearly every seed") {
  const std::string name = GENERATE("crossing", "crowd", "trap", "chase");
  int successes = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Trial trial(bundled_scenario(name), seed);
    successes += all_get_there(trial, 20) ? 1 : 0;
  }

  CAPTURE(name);
  CHECK(successes >= 18);
}

TEST_CASE("A planner that is watched draws its thinking, and does just the same") {
  const auto [planner, layer] = GENERATE(table<std::string, std::string>(
      {{"auto", "rollouts"}, {"fast-marching", "marching path"}, {"orca", "half-planes"}}));
  Trial unwatched(bundled_scenario("crowd", {.planner = planner}));
  Trial watched(bundled_scenario("crowd", {.planner = planner}));
  watched->set_drawing(true);

  CHECK(watched.run(1.5)->hash() == unwatched.run(1.5)->hash());
  CHECK_FALSE(watched->canvas(0).layer(layer).shapes.empty());
}

}  // namespace omnipitch
