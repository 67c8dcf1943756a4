#include "omnipitch/agents/planners/pursuit/guidance_laws.h"
#include "run_record.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

Vec2 sight_line(const Scene& scene) { return scene.bodies[1].position - scene.bodies[0].position; }

/// Integrates the law for two points: 2 m/s against 1 m/s, crossing 3 m away.
double meeting_time(double c) {
  constexpr double dt = 1e-4;
  const Vec2 target_velocity{0.0, 1.0};
  double time = 0.0;
  for (Vec2 sight{3.0, 0.0}; length(sight) > 3 * dt; time += dt)
    sight += (target_velocity -
              TargetKinematics(sight, target_velocity).pursuit_course(2.0, c).velocity()) *
             dt;
  return time;
}

/// The c that the robot's motion shows at `time` in pursuit-line.
double c_at(const RunRecord& record, double time) {
  const double eta = angle_of(sight_line(record.at(time)));
  const double theta = angle_of(record.at(time + 1.0 / 60).bodies[0].velocity);
  return (theta - eta) / std::asin(0.5 * std::cos(eta));
}

std::string covering(const std::string& params, const std::string& prey) {
  return "model = 'ideal'\nposition = [-2, 0]\ntarget = 'o0'\nplanner = 'coverage'\nparams = " +
         params + "\n[field]\nlength = 60\nwidth = 60\n[[obstacle]]\nposition = [0, 0]\n" + prey;
}

}  // namespace

SCENARIO("Points meet when the closed forms say") {
  CHECK_THAT(meeting_time(1.0), WithinAbs(1.732, 1e-3));
  CHECK_THAT(meeting_time(0.5), WithinAbs(1.810, 1e-3));
  CHECK_THAT(meeting_time(0.0), WithinAbs(2.000, 1e-3));

  const TargetKinematics target({3.0, 0.0}, {0.0, 1.0});
  THEN("the time to go is exact for a rendezvous") {
    CHECK_THAT(target.time_to_go(target.pursuit_course(2.0, 1.0)),
               WithinAbs(std::sqrt(3.0), 1e-12));
  }
  THEN("a robot that is too slow leads by a quarter turn") {
    CHECK(target.lead_angle(0.5) == pi / 2);
  }
}

SCENARIO("A rendezvous keeps the line of sight from turning, and pure pursuit does not") {
  const auto bearing = [](const Scene& scene) { return std::abs(angle_of(sight_line(scene))); };
  const RunRecord rendezvous = record_run(example("pursuit-line", {{"c", 1.0}}));
  const RunRecord pursuit = record_run(example("pursuit-line", {{"c", 0.0}}));
  CHECK(rendezvous.max_of(bearing) < 1e-3);
  CHECK(pursuit.max_of(bearing) > 1.0);

  THEN("it closes at sqrt(3) m/s until the gap is 5 cm") {
    CHECK_THAT(rendezvous.progress.arrived_at.value(),
               WithinAbs((3.0 - 0.23) / std::sqrt(3.0), 0.02));
    CHECK(rendezvous.progress.arrived_at < pursuit.progress.arrived_at);
    CHECK(rendezvous.drawn.contains("1.7 s to go"));
  }
}

SCENARIO("pursuit reaches the paper's targets for every c, with and without obstacles") {
  const std::string name = GENERATE("pursuit-line", "pursuit-circle", "pursuit-sinusoid");
  const double c = GENERATE(0.0, 0.5, 0.8, 1.0);
  CAPTURE(name, c);
  CHECK(record_run(example(name, {{"c", c}})).succeeded());
  CHECK(record_run(under_camera(example(name, {{"c", c}}))).succeeded());

  const RunRecord among_obstacles = record_run(example(name + "-obstacles", {{"c", c}}));
  CHECK(among_obstacles.succeeded());
  CHECK(among_obstacles.drawn.contains("M"));
}

SCENARIO("c can decay from one value to another") {
  const RunRecord record =
      record_run(example("pursuit-line", {{"c", 0.0}, {"c_end", 1.0}, {"c_rate", 2.0}}));
  for (const double time : {0.0, 0.5, 1.0})
    CHECK_THAT(c_at(record, time), WithinAbs(1.0 - std::exp(-2.0 * time), 1e-3));
}

SCENARIO("Heading regulation starts from the robot's heading and decays to the law's") {
  Scenario scenario = example("pursuit-line", {{"c", 0.0}, {"regulation", 3.0}});
  scenario.start.bodies[0].heading = -1.0;
  const RunRecord record = record_run(scenario);
  for (const double time : {0.0, 0.3, 1.0}) {
    const double next = time + 1.0 / 60;
    const double theta = angle_of(record.at(next).bodies[0].velocity);
    CHECK_THAT(theta - angle_of(sight_line(record.at(time))),
               WithinAbs(-std::exp(-3.0 * next), 1e-3));
  }
}

SCENARIO("pursuit passes an obstacle on the side to which the target is heading") {
  const double side = GENERATE(1.0, -1.0);
  // The obstacle lies a little to that same side, so the other way round would be the shorter.
  const RunRecord record =
      record_run(robot_scenario("model = 'ideal'\nposition = [-4, 0]\ntarget = 'o0'\nplanner = "
                                "'pursuit'\nparams = { c = 0 }\n"
                                "[[obstacle]]\nposition = [3, 0]\nvelocity = [0, " +
                                to_text(0.2 * side) +
                                "]\n"
                                "[[obstacle]]\nradius = 0.3\nposition = [-2.5, " +
                                to_text(0.1 * side) + "]"));
  REQUIRE(record.succeeded());
  CHECK(record.at(0.55).bodies[0].position.y * side > 0.49);
}

SCENARIO("Under coverage a range error decays as e^(-Kt)") {
  const std::string c = GENERATE("0", "0.5", "1");
  CAPTURE(c);
  const RunRecord record = record_run(
      robot_scenario(covering("{ range = 1, gain = 1, c = " + c + " }", "velocity = [0.2, 0.6]")));
  for (const double time : {0.5, 1.0, 3.0, 20.0})
    CHECK_THAT(length(sight_line(record.at(time))) - 1.0, WithinAbs(std::exp(-time), 0.01));
}

SCENARIO("Under coverage by pure pursuit the robot takes on the target's velocity") {
  const RunRecord record = record_run(robot_scenario(covering("{ c = 0 }", "velocity = [0, 0.6]")));
  CHECK(distance(record.at(20.0).bodies[0].velocity, {0.0, 0.6}) < 1e-3);
}

SCENARIO("coverage backs away from a target that comes too near") {
  const RunRecord record =
      record_run(robot_scenario(covering("{ range = 3 }", "velocity = [-0.5, 0]")));
  CHECK_THAT(length(sight_line(record.at(10.0))), WithinAbs(3.0, 0.01));
}

SCENARIO("coverage holds its band around a circling target") {
  const auto range_error = [](const Scene& scene) {
    return std::abs(length(sight_line(scene)) - 1.0);
  };
  const Scenario scenario = example("coverage-circle");
  CHECK(record_run(scenario).max_of(range_error, 6.0) < 0.02);
  CHECK(record_run(under_camera(scenario)).max_of(range_error, 6.0) < 0.1);
}

}  // namespace omnipitch
