// What lets many worlds step quickly, and on several threads, without changing any of them.
#include <numeric>
#include <thread>

#include "omnipitch/core/math/random.h"
#include "omnipitch/physics/omni_batch.h"
#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

auto motion_numbers(const BodyState& body) {
  return std::array{body.position.x, body.position.y, body.velocity.x,
                    body.velocity.y, body.heading,    body.omega};
}

/// Robots in a ring that all drive at the ball.
class Scrum : public Rig {
 public:
  Scrum(int robots, double tick_rate) {
    world.tick_rate = tick_rate;
    const RobotSpec spec = bundled_model("ssl");
    for (int i = 0; i < robots; ++i) {
      const double angle = 2 * pi * i / robots;
      const double range = i % 6 == 0 ? 0.3 : 0.6;  // m; the first to arrive close on the ball
      add_robot(spec, {.position = direction(angle) * -range, .heading = angle});
    }
    add_ball({});
  }

  void push() {
    for (BodyId id = 0; id < world.ball; ++id) {
      commands[id].velocity = unit(ball().position - body(id).position) * 1.5;
    }
    step();
  }

  auto outcome(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) push();
    std::vector<std::array<double, 6>> all;
    for (const BodyState& state : now().scene.bodies) all.push_back(motion_numbers(state));
    return all;
  }
};

}  // namespace

TEST_CASE("The series for a direction agrees with the C library") {
  Random random(1);
  double worst = 0.0;
  for (int i = 0; i < 100'000; ++i) {
    const double angle = random.uniform(-1, 1) * (i % 2 == 0 ? 4.0 : 1000.0);
    worst = std::max(worst, distance(series_direction(angle), direction(angle)));
  }
  CHECK(worst < 1e-15);
  CHECK(series_direction(0.0) == Vec2{1.0, 0.0});
}

TEST_CASE("A batch of robots gets the very bits of each alone, with any vector instructions") {
  const Instructions instructions =
      std::min(best_instructions(),
               GENERATE(Instructions::Portable, Instructions::Avx2, Instructions::Avx512));
  const DriveModel model(bundled_model(GENERATE("ssl", "ohio", "ideal")));
  const std::size_t count = GENERATE(1, 7, 61);
  Random random(count);
  std::vector<BodyState> bodies(count);
  std::vector<Command> commands(count);
  std::vector<BodyId> robots(count);
  std::iota(robots.begin(), robots.end(), 0U);

  int differences = 0;
  for (int tick = 0; tick < 300; ++tick) {
    std::vector<BodyState> expected = bodies;
    for (const BodyId id : robots) {
      if (random.chance(0.05)) {
        const double size = random.chance(0.2) ? 0.0 : 5.0;
        commands[id] = {.mode = static_cast<CommandMode>(random.bits() % 3),
                        .velocity = random.in_box({size, size}),
                        .omega = random.uniform(-5, 5) * size,
                        .wheels = {size, random.uniform(-size, size), 0.0, 1.0}};
      }
      bodies[id].present = !random.chance(0.1);
      if (bodies[id].present) expected[id] = model.advance(bodies[id], commands[id], 1.0 / 60);
    }

    advance_omni_batch(model, robots, commands, 1.0 / 60, bodies, instructions);
    for (const BodyId id : robots) {
      differences += motion_numbers(bodies[id]) == motion_numbers(expected[id]) ? 0 : 1;
    }
  }
  CHECK(differences == 0);
}

TEST_CASE("A scrum comes out the same whatever else its thread simulates, and on any thread") {
  const auto alone = Scrum(12, 60).outcome(200);

  Scrum disturbed(12, 60);
  Scrum other(17, 45);
  for (int tick = 0; tick < 200; ++tick) {
    other.push();
    disturbed.push();
  }
  CHECK(disturbed.outcome(0) == alone);

  std::array<std::vector<std::array<double, 6>>, 3> together;
  {
    std::vector<std::jthread> threads;
    threads.reserve(together.size());
    for (auto& result : together) {
      threads.emplace_back([&result] { result = Scrum(12, 60).outcome(200); });
    }
  }
  for (const auto& result : together) CHECK(result == alone);
}

TEST_CASE("A ball that twelve robots press on holds them apart, and is not shot out") {
  Scrum scrum(12, 60);
  const double closest = bundled_model("ssl").kicker.value().face_distance + BallSpec{}.radius;

  int pinched = 0;
  for (int tick = 0; tick < 600; ++tick) {
    scrum.push();
    if (std::ranges::count(scrum.now().contacts, 12U, &Contact::other) < 2) continue;
    ++pinched;
    REQUIRE(length(scrum.ball().velocity) < 1.5);  // as fast as they drive
    for (BodyId id = 0; id < 12; ++id) REQUIRE(length(scrum.ball_from(id)) > closest - 0.004);
  }
  CHECK(pinched > 100);
}

}  // namespace omnipitch
