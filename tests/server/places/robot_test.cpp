#include "omnipitch/server/scenario/robot_reader.h"
#include "site.h"

namespace omnipitch {
namespace {

RobotSpec model_with(const std::string& keys) {
  return read_robot({"model.toml", "format = 1\nwheels.layout = 'differential'\n" + keys});
}

Scenario one_robot_with(const std::string& keys) {
  return scenario_from("[[robot]]\nplanner = 'remote'\nposition = [0, 0]\n" + keys);
}

}  // namespace

TEST_CASE("A footprint may wind either way, and must be convex around the centre") {
  const std::string corners =
      GENERATE("[0.4, 0.3], [-0.2, 0.3], [-0.2, -0.3], [0.4, -0.3]",
               "[0.4, 0.3], [0.4, -0.3], [-0.2, -0.3], [-0.2, 0.3]",
               "[0.4, 0], [0.4, 0.3], [-0.2, 0.3], [-0.2, -0.3], [0.4, -0.3], [0.4, 0]");
  const RobotSpec spec = model_with("footprint = [" + corners + "]");
  CHECK(spec.footprint.size() == 4);
  CHECK(is_convex_around_origin(spec.footprint));
  CHECK_THAT(spec.radius, WithinAbs(0.5, 1e-12));

  for (const std::string bad : {"[[1, 1], [-1, -1], [-1, 1], [1, -1]]", "[[1, 1], [2, 0], [1, -1]]",
                                "[[1, 1], [-1, 1], [-1, -1], [1, -1], [0.5, 0]]"}) {
    CHECK_THROWS_WITH(model_with("footprint = " + bad), mentions("a convex outline"));
  }
  const std::string footprint = "footprint = [" + corners + "]\n";
  CHECK_THROWS_WITH(model_with(footprint + "[kicker]"), mentions("cannot go with 'footprint'"));
  CHECK_THROWS_WITH(model_with(footprint + "radius = 1"), mentions("cannot go with 'footprint'"));
}

TEST_CASE("A scenario changes a model's size and its lidar") {
  const RobotSpec large = one_robot_with("radius = 0.18\nlidar = { beams = 90 }").world.spec_of(0);
  CHECK(large.radius == 0.18);
  CHECK_THAT(large.kicker->face_distance,
             WithinRel(2 * one_robot_with("").world.spec_of(0).kicker->face_distance));
  CHECK(large.lidars == std::vector{Lidar{.beams = 90}});

  const Lidar lidar = one_robot_with("model = 'jackal'\nlidar = { field_of_view_degrees = 180 }")
                          .world.spec_of(0)
                          .lidars.at(0);
  CHECK_THAT(lidar.field_of_view, WithinRel(pi));
  CHECK(lidar.noise == 0.01);

  CHECK_THROWS_WITH(model_with("lidar.beams = 7.5"), mentions("a whole number from 1 to 10000"));
  CHECK_THROWS_WITH(model_with("[[lidar]]\n[[lidar]]"), mentions("at most 1 lidar"));
  CHECK_THROWS_WITH(one_robot_with("model = 'jackal'\nradius = 1"), mentions("has a footprint"));
}

TEST_CASE("The jackal's wheels let it reach all its limits") {
  Trial trial(one_robot_with("model = 'jackal'"));
  trial->commands(0)[0].omega = 9.0;
  CHECK_THAT(trial.run(0.1).body("r0").omega, WithinAbs(20 * 0.1, 1e-6));
  CHECK_THAT(trial.run(0.2).body("r0").omega, WithinAbs(4.0, 1e-6));

  Trial straight(one_robot_with("model = 'jackal'"));
  straight->commands(0)[0].velocity = {9, 0};
  CHECK_THAT(straight.run(0.1).body("r0").velocity.x, WithinAbs(10 * 0.1, 1e-6));
  CHECK_THAT(straight.run(0.2).body("r0").velocity.x, WithinAbs(2.0, 1e-6));
}

TEST_CASE("A robot arrives within its tolerances, or when its hull nears its target's") {
  const auto arrival = [](const std::string& keys, const Command& command) {
    Trial trial(one_robot_with(keys));
    trial->commands(0)[0] = command;
    return trial.run(5.0).progress("r0").arrived_at.value_or(-1.0);
  };
  const Command forwards{.velocity = {1, 0}};
  const std::string ideal = "model = 'ideal'\n";
  CHECK_THAT(arrival(ideal + "goal = [2, 0]\ngoal_tolerance = 0.5", forwards),
             WithinAbs(1.5, 0.02));
  CHECK(arrival(ideal + "goal = [2, 0]\ngoal_heading = 1", forwards) == -1.0);
  CHECK_THAT(
      arrival(ideal + "goal = [0, 0]\ngoal_heading = -4\nheading_tolerance = 0.25", {.omega = 1}),
      WithinAbs(2 * pi - 4 - 0.25, 0.02));

  // The gap to the jackal's side is 1 - 0.165 - 0.1 m, less 0.5 m a second.
  CHECK_THAT(arrival("model = 'jackal'\ntarget = 'o0'\n[[obstacle]]\nradius = 0.1\n"
                     "position = [0, 1]\nvelocity = [0, -0.5]",
                     {}),
             WithinAbs((0.735 - 0.05) / 0.5, 0.02));
  CHECK_THROWS_WITH(one_robot_with("goal_heading = 1"), mentions("expected a goal"));
}

TEST_CASE("A robot that sees by lidar is told nothing else of the place") {
  const std::string surroundings =
      GENERATE("map.file = 'warehouse'\nwall = [{ from = [3, 0.5], to = [3, 2] }]\n",
               "field = { length = 12, width = 7 }\nwall = [{ from = [3, 0.5], to = [3, 2] }]\n",
               "match = { blue_robots = 1, yellow_robots = 1 }\nwall = [{ from = [3, 0.5], to = "
               "[3, 2] }]\n");
  Trial trial(scenario_from(surroundings + R"(
    ball = { position = [2, 2.5], mass = 1, height = 1 }
    obstacle = [{ position = [1, 3] }]
    [[robot]]
    position = [1, 2]
    [[robot]]
    name = "blind"
    planner = "remote"
    model = "jackal"
    sees = "lidar"
    lidar = { beams = 1, noise = 0, rate = 60 }
    position = [1, 1]
    goal = [4, 1])"));
  trial->commands(1)[0].velocity = {0.5, 0};
  trial.run(0.2);

  const Briefing briefing = trial->briefing(1);
  const Observation seen = trial->observe(1);
  const World& world = seen.world;
  CHECK(&briefing.world == &world);
  CHECK(world.walls.empty());
  CHECK((!world.map && !world.wall_index && !world.ball));
  CHECK(world.ball_spec.mass == BallSpec{}.mass);
  CHECK(world.pitch == Pitch{.length = 1000, .width = 1000, .end_margin = 0, .side_margin = 0});
  CHECK(world.body_names() == std::vector<std::string>{"blind"});
  CHECK(world.bodies[0].sees == Sight::Lidar);
  CHECK(world.models == std::vector{trial->world().spec_of(1)});
  CHECK(world.bodies[0].model == 0);

  CHECK(seen.scene.bodies.size() == 1);
  CHECK(seen.scene.ball_motion.height == 0.0);
  CHECK(seen.match == MatchState{});
  std::vector<BodyId> near;
  seen.neighbours.for_each_near({}, 100.0, [&](BodyId id) { near.push_back(id); });
  CHECK(near == std::vector<BodyId>{0});

  const Vec2 position = trial.body("blind").position;
  CHECK(position.x > 1.05);
  CHECK(seen.body(0).position == position);
  CHECK((briefing.own.at(0).id == 0 && seen.own[0].id == 0));
  CHECK(seen.own[0].task.goal == Vec2{4, 1});
  CHECK_THAT(seen.own[0].onboard.scan.at(0), WithinAbs(3 - position.x, 1e-6));
  CHECK(trial->observe(0).world.bodies.size() == trial->world().bodies.size());
}

TEST_CASE("Such a robot has its pose from the camera, needs a lidar, and has no target") {
  Trial trial(
      one_robot_with("model = 'jackal'\nsees = 'lidar'\n[sensing]\nmode = 'camera'\n"
                     "delay = 0.1\nframe_loss = 0"));
  const Observation seen = trial.run(1.0)->observe(0);
  CHECK(seen.world.camera->delay == 0.1);
  CHECK_THAT(seen.scene.time, WithinAbs(0.9, 1e-9));
  CHECK(seen.body(0).position != Vec2{});

  CHECK_THROWS_WITH(one_robot_with("sees = 'lidar'"), mentions("the model 'ssl' has no lidar"));
  CHECK_THROWS_WITH(one_robot_with("sees = 'lidar'\nlidar = {}\ntarget = 'ball'\n[ball]"),
                    mentions("robot.target: a robot with sees"));
}

}  // namespace omnipitch
