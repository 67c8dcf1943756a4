#include <set>

#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// An `ideal` robot at (-2, 0) that the test steers.
const std::string steered_robot = R"(
  [[robot]]
  model = "ideal"
  planner = "remote"
  position = [-2, 0]
)";

bool is_near(Vec2 a, Vec2 b) { return distance(a, b) < 1e-9; }

}  // namespace

TEST_CASE("Obstacles are where their equations put them") {
  Trial trial(scenario_from(R"(obstacle = [
    { name = "still", position = [1, 1] },
    { name = "line", position = [0, 0], velocity = [0.5, -0.25] },
    { name = "wave", position = [0, 1], velocity = [1, 0], sinusoid = { amplitude = 0.5, period = 4 } },
    { name = "ring", circle = { centre = [1, 0], radius = 2, speed = 1 } },
    { name = "route", waypoints = [[0.5, 0, 0], [2.5, 2, 0], [3.5, 2, 2]] }])"));
  CHECK(trial.body("route").velocity == Vec2{});

  trial.run(1.0);
  CHECK(trial.body("still").position == Vec2{1, 1});
  CHECK(is_near(trial.body("line").position, {0.5, -0.25}));
  CHECK(is_near(trial.body("wave").position, {1, 1.5}));
  CHECK(is_near(trial.body("wave").velocity, {1, 0}));
  CHECK(is_near(trial.body("ring").position, {1 + 2 * std::cos(0.5), 2 * std::sin(0.5)}));
  CHECK(is_near(trial.body("ring").velocity, {-std::sin(0.5), std::cos(0.5)}));
  CHECK(is_near(trial.body("route").position, {0.5, 0}));

  trial.run(1.5);  // at a corner, the velocity does not give away the next leg
  CHECK(is_near(trial.body("route").velocity, {1, 0}));
  trial.run(2.0);
  CHECK(trial.body("route").position == Vec2{2, 2});
  CHECK(trial.body("route").velocity == Vec2{});
}

TEST_CASE("Random obstacles follow the seed, and keep to their area and speed") {
  const std::string body = steered_robot + R"(
    [[obstacle]]
    random = { count = 8, speed = 1.5, area = [[-3, -1], [1, 1]] })";
  std::set<std::uint64_t> hashes;
  for (const std::uint64_t seed : {1, 2, 3, 1}) {
    Trial trial(scenario_from(body), seed);
    double nearest_start = unlimited;
    double farthest_out = 0.0;
    double longest_step = 0.0;
    Scene before = trial->snapshot().scene;
    for (BodyId id = 1; id <= 8; ++id) {
      nearest_start = std::min(nearest_start, distance(before.bodies[id].position, {-2, 0}));
    }
    for (int tick = 0; tick < 1200; ++tick, before = trial->snapshot().scene) {
      trial->step();
      for (BodyId id = 1; id <= 8; ++id) {
        const Vec2 position = trial->snapshot().scene.bodies[id].position;
        farthest_out =
            std::max({farthest_out, std::abs(position.x + 1) - 2, std::abs(position.y) - 1});
        longest_step = std::max(longest_step, distance(position, before.bodies[id].position));
      }
    }
    CHECK(nearest_start > 0.5);
    CHECK(farthest_out < 1e-12);
    CHECK(longest_step <= 1.5 / 60);
    CHECK(longest_step > 1.0 / 60);
    hashes.insert(trial->hash());
  }
  CHECK(hashes.size() == 3);
}

TEST_CASE("A blocker gets between its robot and the goal, within its limits") {
  Trial trial(scenario_from(steered_robot + R"(
    goal = [3, 0]
    [[obstacle]]
    position = [0, 2]
    block = "r0"
    max_speed = 1
    max_acceleration = 2)"));
  trial.run(0.25);
  CHECK_THAT(length(trial.body("o0").velocity), WithinAbs(2 * 0.25, 1e-9));
  trial.run(0.75);
  CHECK_THAT(length(trial.body("o0").velocity), WithinAbs(1.0, 1e-9));
  trial.run(3.0);
  CHECK(distance(trial.body("o0").position, {0, 0}) < 0.02);
}

TEST_CASE("A driven obstacle stops at the boundary") {
  Trial trial(scenario_from("[[obstacle]]\nposition = [4, 0]\nradius = 0.2\ndriver = 'human'"));
  trial->commands(0)[0].velocity = {100, 0};
  CHECK(is_near(trial.run(2.0).body("o0").position, {4.8 - 0.2, 0}));
}

TEST_CASE("A run ends at the first tick at which all have arrived") {
  SECTION("within 5 cm of a goal") {
    Trial trial(scenario_from(steered_robot + "goal = [0.04, 0]"));
    trial->commands(0)[0].velocity = {1, 0};
    CHECK(trial.run().progress("r0").arrived_at == 2.0);  // 1.99 m, rounded up to a tick
    CHECK(trial.time() == 2.0);
  }
  SECTION("within 5 cm of touching a target") {
    Trial trial(scenario_from(steered_robot +
                              "target = 'o0'\n[[obstacle]]\nradius = 0.3\nposition = [0.43, 0]"));
    trial->commands(0)[0].velocity = {1, 0};
    CHECK(trial.run().progress("r0").arrived_at == 2.0);
    CHECK(trial.progress("r0").collisions == 0);
  }
  SECTION("or else at its duration") {
    Trial trial(scenario_from("duration = 0.1\n" + steered_robot + "goal = [1, 1]"));
    CHECK(trial.run()->snapshot().tick == 6);
    CHECK_FALSE(trial.progress("r0").arrived_at);
  }
}

TEST_CASE("A patrol goes round until an operator gives a goal") {
  Trial trial(scenario_from("[[robot]]\nposition = [0, 0]\npatrol = [[1, 0], [-1, 0]]"));
  int changes = 0;
  for (int tick = 0; tick < 600; ++tick) {
    const Task before = trial->task_tracker().tasks()[0];
    trial->step();
    changes += trial->task_tracker().tasks()[0] == before ? 0 : 1;
  }
  CHECK(changes >= 4);
  CHECK_FALSE(trial->finished());

  trial->intervene(NewGoal{.robot = 0, .goal = {0, 2}});
  CHECK(distance(trial.run().body("r0").position, {0, 2}) <= arrival_distance);
  CHECK(trial->finished());
}

TEST_CASE("Pressing on a wall is one collision, and coming back is another") {
  Trial trial(scenario_from(steered_robot + "[[wall]]\nfrom = [-1.5, -1]\nto = [-1.5, 1]"));
  const auto drive = [&](double speed) {
    trial->commands(0)[0].velocity = {speed, 0};
    return trial.run(1.0).progress("r0").collisions;
  };
  CHECK(drive(1.0) == 1);
  CHECK(drive(-0.5) == 1);
  CHECK(drive(1.0) == 2);
}

TEST_CASE("Thousands of obstacles on one spot push a robot out, and it feels 200 of them") {
  Trial trial(scenario_from(R"(
    robot = [{ position = [0.1, 0], planner = "remote" }]
    obstacle = [{ random = { count = 5000, speed = 0, area = [[0, 0], [0, 0]] } }])"));
  trial.run(0.5);
  CHECK(trial.progress("r0").collisions == 200);
  CHECK(trial.body("r0").position.x > 0.17);
}

TEST_CASE("A ball that starts on a wall rolls off it") {
  Trial trial(
      scenario_from("wall = [{ from = [0, -1], to = [0, 1] }]\n"
                    "ball = { position = [0, 0], velocity = [2, 0] }"));
  CHECK(std::abs(trial.run(1.0).body("ball").position.x) > 0.5);
}

TEST_CASE("The hash covers the whole way, not only the end") {
  const auto hash_after = [](double first_speed) {
    Trial trial(scenario_from(steered_robot));
    trial->commands(0)[0].velocity = {first_speed, 0};
    trial->step();
    trial->commands(0)[0] = {};
    trial->intervene(Placement{.id = 0});
    return trial.run(0.1)->hash();
  };
  CHECK(hash_after(1.0) == hash_after(1.0));
  CHECK(hash_after(1.0) != hash_after(1.000001));
}

TEST_CASE("Every agent decides on the same scene, and under a camera that is the past") {
  struct Witness : Agent {
    explicit Witness(std::vector<Scene>& into) : scenes(into) {}
    void decide(const Observation& seen, std::span<Command> commands) override {
      scenes.push_back(seen.scene);
      commands[0].velocity = {0, 1};
    }
    std::vector<Scene>& scenes;
  };
  Scenario scenario = scenario_from(
      "sensing = { mode = 'camera', delay = 0.1, frame_loss = 0 }\n"
      "robot = [{ position = [0, 0] }, { position = [1, 0] }]");
  std::vector<Scene> scenes;
  for (SeatSetup& seat : scenario.seats) {
    seat.make = [&](const Briefing&) { return std::make_unique<Witness>(scenes); };
  }
  Trial(std::move(scenario)).run(1.0);

  const Scene& first = scenes.at(118);
  const Scene& second = scenes.at(119);
  CHECK(first.bodies[0].position == second.bodies[0].position);
  CHECK_THAT(first.time, WithinAbs(59.0 / 60 - 0.1, 1e-12));
  CHECK(first.bodies[0].velocity == Vec2{});
}

}  // namespace omnipitch
