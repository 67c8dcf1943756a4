#include <array>

#include "omnipitch/agents/planners/virtual_plane/velocity_windows.h"
#include "omnipitch/core/math/random.h"
#include "run_record.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

const std::string robocar_to_goal =
    "model = 'robocar'\nposition = [-2, 0]\ngoal = [2, 0]\nplanner = 'virtual-plane'\n";

/// How near two steadily moving points ever come.
double nearest_approach(Vec2 offset, Vec2 relative_velocity) {
  return distance(Segment{{}, relative_velocity * 1e6}, offset);
}

}  // namespace

SCENARIO("A virtual heading maps back to a real heading or a real speed") {
  const Vec2 obstacle = direction(2.0) * 0.3;
  const double heading = heading_for(0.4, 0.6, obstacle).value();
  CHECK_THAT(heading, WithinAbs(0.9234, 5e-5));
  CHECK_THAT(speed_for(0.4, heading, obstacle).value(), WithinAbs(0.6, 1e-12));
  CHECK_THAT(angle_of(direction(heading) * 0.6 - obstacle), WithinAbs(0.4, 1e-12));

  WHEN("the obstacle is too fast, across or along the virtual heading") {
    CHECK_FALSE(heading_for(0.0, 0.6, {0.0, 0.7}));
    CHECK_FALSE(heading_for(0.0, 0.6, {0.7, 0.0}));
    CHECK_FALSE(speed_for(0.0, 0.5, {0.7, 0.1}));
  }
}

SCENARIO("A course from either window misses every obstacle") {
  constexpr double radius = 0.3;
  const Course wanted{.heading = 0.0, .speed = 0.8};
  Random random(1);
  int changed_courses = 0;
  for (int scene = 0; scene < 300; ++scene) {
    std::array<CollisionCone, 3> cones;
    for (CollisionCone& cone : cones) {
      cone = cone_around(direction(random.uniform(-1.0, 1.0)) * random.uniform(0.6, 2.0), radius);
      cone.velocity = random.in_box({0.5, 0.5});
    }
    for (const auto& free_course :
         {choose_heading(wanted, 0.0, cones), choose_speed(wanted, 0.8, 1.0, cones)}) {
      if (!free_course) continue;
      changed_courses += free_course->side != 0.0 ? 1 : 0;
      for (const CollisionCone& cone : cones) {
        REQUIRE(nearest_approach(direction(cone.bearing) * cone.distance,
                                 free_course->course.velocity() - cone.velocity) >= radius);
      }
    }
  }
  CHECK(changed_courses > 200);
}

SCENARIO("virtual-plane passes both robots of the paper's field test") {
  const Scenario scenario = example("virtual-plane-field");
  const RunRecord record = record_run(scenario);
  CHECK(record.succeeded());
  CHECK(record.drawn.contains("virtual plane"));
  CHECK(record_run(under_camera(scenario)).succeeded());

  THEN("it would have hit both without looking") {
    const Params blind{{"lookout", 0.0}, {"sonar_limit", 0.0}};
    CHECK(record_run(example("virtual-plane-field", blind)).progress.collisions >= 2);
  }
}

SCENARIO("Speed control avoids crossing obstacles without leaving the line") {
  const RunRecord record = record_run(example("virtual-plane-speed"));
  CHECK(record.succeeded());
  CHECK(record.max_of([](const Scene& scene) { return std::abs(scene.bodies[0].position.y); }) <
        1e-3);
  CHECK(record_run(example("virtual-plane-speed", {{"lookout", 0.0}})).progress.collisions > 0);

  WHEN("an obstacle stands still on the line") {
    const std::string obstacle = "\n[[obstacle]]\nposition = [0, 0]";
    THEN("no speed gets past it, though a heading does") {
      const RunRecord waiting =
          record_run(robot_scenario(robocar_to_goal + "params = { control = 'speed' }" + obstacle));
      CHECK_FALSE(waiting.progress.arrived_at);
      CHECK(waiting.progress.collisions == 0);
      CHECK(record_run(robot_scenario(robocar_to_goal + obstacle)).succeeded());
    }
  }
}

SCENARIO("The linear navigation law arrives on the heading that it is given") {
  const double final_heading = GENERATE(0.8, -1.2);
  const RunRecord record = record_run(robot_scenario(
      robocar_to_goal + "params = { gain = 3, final_heading = " + to_text(final_heading) + " }"));
  REQUIRE(record.succeeded());
  CHECK_THAT(record.scenes.back().bodies[0].heading, WithinAbs(final_heading, 0.1));
}

SCENARIO("A very short sonar range on a collision course overrides the window") {
  const auto first_command = [](const std::string& params) {
    Command first;
    (void)record_run(robot_scenario(robocar_to_goal + "velocity = [0.2, 0]\nparams = " + params +
                                    "\n[[obstacle]]\nposition = [-1.77, 0.02]"),
                     [&](const Simulation& simulation) {
                       if (simulation.snapshot().tick == 1) first = simulation.last_commands()[0];
                     });
    REQUIRE(first.mode == CommandMode::Wheels);
    return first.wheels;
  };

  THEN("the robot backs off and turns right, away from an echo 5 cm ahead and to the left") {
    const WheelSpeeds wheels = first_command("{}");
    CHECK(wheels[0] + wheels[1] < 0.0);
    CHECK(wheels[0] > wheels[1]);
  }
  THEN("with the override off it drives on") {
    const WheelSpeeds wheels = first_command("{ sonar_limit = 0 }");
    CHECK(wheels[0] + wheels[1] > 0.0);
  }
}

}  // namespace omnipitch
