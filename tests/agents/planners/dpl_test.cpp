#include <utility>

#include <fmt/core.h>

#include "omnipitch/agents/planners/dpl/lateral_avoidance.h"
#include "omnipitch/agents/planners/dpl/low_pass_velocity.h"
#include "omnipitch/agents/planners/dpl/trapezoidal_profile.h"
#include "omnipitch/core/math/random.h"
#include "run_record.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

double off_the_line(const Scene& scene) { return std::abs(scene.bodies[0].position.y); }

bool has_halted(const RunRecord& record) {
  return std::ranges::any_of(record.drawn,
                             [](const std::string& text) { return text.starts_with("halted"); });
}

/// The robot counts as arrived 5 cm early, while it still brakes at `acceleration`.
double arrival_for(double deadline, double acceleration) {
  return deadline - std::sqrt(2 * arrival_distance / acceleration);
}

}  // namespace

SCENARIO("The motion along the line is a trapezoid fixed by distance, time and acceleration") {
  GIVEN("3 m to cover in 4 s at 1.5 m/s^2") {
    const TrapezoidalProfile profile = TrapezoidalProfile::lasting(4.0, 3.0, 1.5).value();
    THEN("it cruises at 0.879 m/s, and is half way at half time") {
      CHECK_THAT(profile.cruise, WithinAbs(0.879, 5e-4));
      CHECK_THAT(profile.duration(), WithinAbs(4.0, 1e-12));
      CHECK_THAT(profile.position_at(2.0), WithinAbs(1.5, 1e-12));
      CHECK(profile.position_at(5.0) == 3.0);
    }
    THEN("a robot with that limit does the same") {
      const RunRecord record = record_run(
          robot_scenario("position = [0, 0]\ngoal = [3, 0]\narrive_in = 4\nmax_acceleration "
                         "= 1.5\nplanner = 'dpl'"));
      CHECK_THAT(record.at(2.0).bodies[0].velocity.x, WithinAbs(0.879, 2e-3));
      CHECK_THAT(record.progress.arrived_at.value(), WithinAbs(arrival_for(4.0, 1.5), 0.03));
    }
  }
  GIVEN("less time than two ramps take") {
    CHECK_FALSE(TrapezoidalProfile::lasting(2.8, 3.0, 1.5));
  }
}

SCENARIO("dpl refuses an impossible deadline, and names the least possible time") {
  const std::string robot =
      "position = [-3, 0]\ngoal = [3, 0]\nmax_speed = 2\nmax_acceleration = 4\nplanner = 'dpl'\n";
  // 6 m at 2 m/s, and half a second for the ramps.
  CHECK_THROWS_WITH(record_run(robot_scenario(robot + "arrive_in = 3.4")),
                    mentions("the least possible time is 3.5 s"));
  for (const std::string deadline : {"arrive_in = 3.5", ""}) {
    CHECK_THAT(record_run(robot_scenario(robot + deadline)).progress.arrived_at.value(),
               WithinAbs(arrival_for(3.5, 4.0), 0.03));
  }
}

SCENARIO("The check range leaves time to move one radius sideways") {
  // 0.18 m at 4 m/s^2 takes 0.3 s and reaches 1.2 m/s; held to 0.6 m/s it takes 0.375 s.
  CHECK_THAT(check_range(0.18, 3.0, {.speed = 2.0, .acceleration = 4.0}), WithinAbs(0.9, 1e-12));
  CHECK_THAT(check_range(0.18, 3.0, {.speed = 0.6, .acceleration = 4.0}), WithinAbs(1.125, 1e-12));
}

SCENARIO("The Y speed changes the easier way, just until the obstacle is missed") {
  const SideLimits limits{.speed = 2.0, .acceleration = 3.0};
  GIVEN("a still obstacle of 0.2 m that lies 1 m ahead and a little to the left") {
    const Encounter ahead{.offset = direction(0.05), .radius = 0.2};
    Vec2 velocity{1.0, 0.0};
    THEN("the robot turns right, on to the tangent") {
      CHECK(evade(velocity, {&ahead, 1}, limits, 1.0) == Evasion::Evading);
      CHECK_THAT(angle_of(velocity), WithinAbs(0.05 - std::asin(0.2), 0.01));
    }
  }
  GIVEN("a robot that passes an obstacle on a course of 0.6 rad") {
    const auto at_beta = [](double beta) { return Encounter{.offset = direction(0.6 - beta)}; };
    THEN("it may return once beta reaches a quarter turn and half that course") {
      CHECK_FALSE(at_beta(pi / 2 + 0.29).is_behind(direction(0.6)));
      CHECK(at_beta(pi / 2 + 0.31).is_behind(direction(0.6)));
    }
  }
}

SCENARIO("On the way back, Y and its speed reach zero together") {
  constexpr double dt = 0.01;
  const SideLimits limits{.speed = 5.0, .acceleration = 2.0};
  double y = 0.5;
  double speed = 0.0;
  for (int tick = 0; tick < 103; ++tick) {  // 0.5 m at 2 m/s^2, up and down, takes 1 s
    const double next = return_speed(y, speed, limits, limits.acceleration, dt);
    y += (std::exchange(speed, next) + next) * dt / 2;
    REQUIRE(y > -1e-3);
  }
  CHECK_THAT(y, WithinAbs(0.0, 1e-3));
  CHECK_THAT(speed, WithinAbs(0.0, 0.01));
}

SCENARIO("The low-pass filter gives a smooth velocity") {
  constexpr double tau = 0.1;
  constexpr double dt = 1.0 / 60;
  LowPassVelocity filter(tau);
  THEN("a steady motion shows as 1 - e^(-t / tau), even with a frame lost") {
    for (const int tick : {0, 1, 2, 2, 4, 5, 6}) filter.update({2.0 * tick * dt, 0.0}, tick * dt);
    CHECK_THAT(filter.velocity().x, WithinAbs(2.0 * (1.0 - std::exp(-1.0)), 1e-12));
  }
  THEN("3 mm of noise shows as about sigma / tau, where a difference gives 0.25 m/s") {
    Random random(1);
    double squares = 0.0;
    for (int tick = 0; tick < 3000; ++tick) {
      filter.update(random.normal_pair(0.003), tick * dt);
      squares += square(filter.velocity().x);
    }
    CHECK_THAT(std::sqrt(squares / 3000), WithinRel(0.003 / tau, 0.15));
  }
}

SCENARIO("dpl gets through the paper's examples on time") {
  const std::string name = GENERATE("dpl-still", "dpl-moving", "dpl-three", "dpl-eight");
  const bool has_camera = GENERATE(false, true);
  CAPTURE(name, has_camera);
  const Scenario scenario = has_camera ? under_camera(example(name)) : example(name);
  const RunRecord record = record_run(scenario);

  REQUIRE(record.succeeded());
  CHECK_FALSE(has_halted(record));
  CHECK(record.max_of(off_the_line) > 0.1);
  CHECK_THAT(*record.progress.arrived_at,
             WithinAbs(arrival_for(*scenario.tasks[0].arrive_in, 1.6), 0.1));
  CHECK(record.drawn.contains("check range"));
  CHECK(record.drawn.contains("collision cones"));
}

SCENARIO("A sidestep leaves the motion along the line as it was") {
  const RunRecord record = record_run(example("dpl-still"));
  THEN("the robot cruises at 0.8 m/s for the paper's 2.5 s") {
    for (const double time : {0.6, 1.0, 1.5, 2.0, 2.5, 2.95})
      CHECK_THAT(record.at(time).bodies[0].position.x, WithinAbs(-1.0 + 0.8 * (time - 0.5), 0.01));
  }
}

SCENARIO("Among three obstacles dpl stays out for the second and crosses its line for the third") {
  const RunRecord record = record_run(example("dpl-three"));
  const auto y_abreast_of = [&](BodyId id) {
    const auto is_past = [&](const Scene& scene) {
      return scene.bodies[0].position.x >= scene.bodies[id].position.x;
    };
    return std::ranges::find_if(record.scenes, is_past)->bodies[0].position.y;
  };
  CHECK(y_abreast_of(1) > 0.05);
  CHECK(y_abreast_of(2) > y_abreast_of(1));
  CHECK(y_abreast_of(3) < -0.05);
}

SCENARIO("dpl avoids any one obstacle that is no faster than its Y axis") {
  // The robot passes the origin at 3.25 s. At 1 m/s of its 1.5, Y has 1.12 m/s left.
  const std::string robot =
      "position = [-3, 0]\ngoal = [3, 0]\narrive_in = 6.5\nmax_speed = 1.5\nplanner = 'dpl'\n"
      "params = { acceleration = 2 }\n[field]\nlength = 20\nwidth = 20\n";
  Random random(1);
  for (int scene = 0; scene < 200; ++scene) {
    const Vec2 velocity = direction(random.uniform(0.3, 2 * pi - 0.3)) * random.uniform(0.0, 1.1);
    const Vec2 start = random.in_box({0.15, 0.15}) - velocity * 3.25;
    CAPTURE(start, velocity);
    CHECK(record_run(
              robot_scenario(fmt::format("{}[[obstacle]]\nposition = [{}, {}]\nvelocity = [{}, {}]",
                                         robot, start.x, start.y, velocity.x, velocity.y)))
              .succeeded());
  }
}

SCENARIO("dpl fails where its paper says that it does") {
  WHEN("an obstacle is faster and more agile than its Y axis") {
    CHECK(record_run(example("dpl-outrun")).progress.collisions > 0);
  }
  WHEN("an obstacle sets out to block it on a small field") {
    CHECK_FALSE(record_run(example("dpl-hindered")).progress.arrived_at);
  }
  WHEN("Y is saturated, or two obstacles pull opposite ways") {
    const auto [name, reason] = GENERATE(
        table<std::string, std::string>({{"dpl-saturated", "halted: no sideways speed left"},
                                         {"dpl-conflict", "halted: obstacles on both sides"}}));
    const Scenario scenario = example(name);
    const RunRecord record = record_run(scenario);
    THEN("it halts, and arrives late on a new line") {
      CHECK(record.drawn.contains(reason));
      REQUIRE(record.succeeded());
      CHECK(*record.progress.arrived_at > *scenario.tasks[0].arrive_in);
    }
  }
  WHEN("two still obstacles pull opposite ways") {
    const RunRecord record = record_run(
        robot_scenario("position = [-3, 0]\ngoal = [3, 0]\nplanner = 'dpl'\n"
                       "[[obstacle]]\nposition = [0, -0.1]\n[[obstacle]]\nposition = [0.3, 0.2]"));
    THEN("it halts, and its new line passes both on the side that the nearer one chooses") {
      CHECK(record.drawn.contains("halted: obstacles on both sides"));
      CHECK(record.succeeded());
      CHECK(record.max_of([](const Scene& scene) { return scene.bodies[0].position.y; }) > 0.38);
    }
  }
  WHEN("a wall stands across its line") {
    const RunRecord record = record_run(
        robot_scenario("position = [-3, 0]\ngoal = [3, 0]\nplanner = 'dpl'\n[[wall]]\nfrom "
                       "= [0, -1]\nto = [0, 1]"));
    THEN("it waits in front of it") {
      CHECK(record.progress.collisions == 0);
      CHECK_THAT(record.scenes.back().bodies[0].position.x, WithinAbs(-0.15, 0.05));
    }
  }
}

}  // namespace omnipitch
