#include "omnipitch/core/text.h"
#include "server/mistakes/mistake.h"
#include "support/scenarios.h"

namespace omnipitch {

TEST_CASE("A number in another unit is named, with what it would be") {
  expect_warnings({
      {a_robot + "goal = [2500, -500]",
       {"mine.toml:4: robot.goal:", "outside the walls",
        "millimetres, which would be [2.5, -0.5]"}},
      {a_robot + "goal = [250, -50]", {"centimetres, which would be [2.5, -0.5]"}},
      {a_robot + "goal = [8, 5]", {"not a corner"}},
      {a_robot + "patrol = [[1, 0], [0, 2000]]", {"robot.patrol", "which would be [0, 2]"}},
      {a_robot + "heading = -45",
       {":4: robot.heading:", "radians", "degrees, which would be -0.785398"}},
      {a_robot + "goal = [1, 0]|goal_heading = 180", {":5: robot.goal_heading:", "3.14159"}},
      {a_robot + "goal = [1, 0]|goal_heading = 1|heading_tolerance = 5",
       {"robot.heading_tolerance", "degrees"}},
      {a_robot + "goal = [1, 0]|goal_tolerance = 50",
       {"robot.goal_tolerance", "without moving", "0.05"}},
      {a_robot + "goal = [4.5, 0]|goal_tolerance = 5", {"robot.goal_tolerance", "0.05"}},
      {a_robot + "goal = [1, 0]|planner = 'dpl'|arrive_in = 6000",
       {"robot.arrive_in", "milliseconds"}},
      {a_robot + "max_speed = 50", {"robot.max_speed", "centimetres a second, which would be 0.5"}},
      {a_robot + "max_acceleration = 3000", {"robot.max_acceleration", "which would be 3"}},
      {a_robot + "lidar = { field_of_view_degrees = 4.712 }", {"field_of_view_degrees", "radians"}},
      {a_robot + "lidar = { rate = 0.1 }",
       {"robot.lidar.rate", "a period in seconds, which would be 10"}},
      {a_robot + "goal = [1, 0]|planner = 'orca'|params = { margin = 10 }",
       {"robot.params.margin", "0.1"}},
      {a_robot + "goal = [1, 0]|[field]|length = 900|width = 600",
       {"field.length", "centimetres, which would be 9 by 6"}},
      {"duration = 30000", {":2: duration:", "milliseconds, which would be 30"}},
      {"[field]|margin = 30", {"field.margin", "0.3"}},
      {"[[wall]]|from = [0, -1500]|to = [0, 1500]", {":3: wall.from:", "millimetres"}},
      {"[[wall]]|from = [0, 0]|to = [0, 2]|thickness = 20", {"wall.thickness", "0.02"}},
      {"[ball]|mass = 2.7|radius = 0.02", {":3: ball.mass:", "grams, which would be 0.0027"}},
      {"[ball]|radius = 0.043", {"ball.radius", "diameter"}},
      {"[ball]|velocity = [0, 80]", {"ball.velocity", "[0, 0.8]"}},
      {a_camera + "heading_noise = 2", {"sensing.heading_noise", "degrees"}},
      {a_camera + "position_noise = 1", {"sensing.position_noise", "0.001"}},
      {a_camera + "frame_loss = 1", {"sensing.frame_loss", "per cent"}},
      {"[match]|times.free_kick = 5000", {"match.times.free_kick", "milliseconds"}},
      {"[match]|limits.ball_speed = 650", {"match.limits.ball_speed", "6.5"}},
  });
}

TEST_CASE("An obstacle's script in other units is named") {
  expect_warnings({
      {an_obstacle + "position = [1000, 500]", {":4: obstacle.position:", "[1, 0.5]"}},
      {an_obstacle + "position = [3000, 0]|velocity = [-1, 0]",
       {"obstacle.position", "stays outside"}},
      {an_obstacle + "position = [0, 0]|radius = 25", {":5: obstacle.radius:", "0.25"}},
      {an_obstacle + "position = [0, 0]|velocity = [50, 0]", {"obstacle.velocity", "[0.5, 0]"}},
      {an_obstacle + "waypoints = [[0, 1000, 2000], [4, 1000, -2000]]",
       {"obstacle.waypoints", "millimetres"}},
      {an_obstacle + "waypoints = [[0, -3000, 0], [4, 3000, 0]]",
       {"obstacle.waypoints", "1.5e+03 m/s", "millimetres"}},
      {an_obstacle + "waypoints = [[0, 1, 2], [4000, 1, -2]]",
       {"obstacle.waypoints", "milliseconds"}},
      {an_obstacle + "circle = { radius = 2000, speed = 1 }",
       {"obstacle.circle.radius", "which would be 2"}},
      {an_obstacle + "circle = { radius = 1, speed = 1, centre = [2000, 0] }",
       {"obstacle.circle.centre", "[2, 0]"}},
      {an_obstacle + "circle = { radius = 1, speed = 1, phase = 270 }",
       {"obstacle.circle.phase", "degrees"}},
      {an_obstacle + "position = [0, 0]|sinusoid = { amplitude = 500, period = 2 }",
       {"sinusoid.amplitude", "0.5"}},
      {an_obstacle + "position = [0, 0]|sinusoid = { amplitude = 1, period = 2000 }",
       {"sinusoid.period", "milliseconds"}},
      {an_obstacle + "random = { area = [[-2000, -1000], [2000, 1000]] }",
       {"obstacle.random.area", "millimetres"}},
      {an_obstacle + "position = [0, 0]|appears = 3000",
       {"obstacle.appears", "milliseconds, which would be 3"}},
  });
}

TEST_CASE("Keys that contradict each other are named") {
  expect_warnings({
      {a_robot + "[[obstacle]]|name = 'box'|position = [-0.8, 0]|radius = 0.2",
       {":3: robot.position:", "'r0' starts inside the obstacle 'box'"}},
      {a_robot + "[[obstacle]]|waypoints = [[0, -1, 0.1], [1, 2, 2]]", {"robot.position", "'o0'"}},
      {a_robot + "goal = [2, 0]|[[obstacle]]|position = [2, 0.1]|radius = 0.3",
       {":4: robot.goal:", "inside the obstacle 'o0'"}},
      {a_robot + "goal = [2, 0]|[[wall]]|from = [2, -1]|to = [2, 1]",
       {"robot.goal", "overlaps the wall"}},
      {a_robot + "goal = [2, 0]|[[robot]]|position = [0, 1]|goal = [2, 0.05]",
       {":7: robot.goal:", "'r0' has its goal here too"}},
      {"[[robot]]|count = 3|position = 'random'|goal = [0, 0]", {"robot.goal", "3 robots"}},
      {a_robot + "[ball]|position = [-1.02, 0]", {":5: ball.position:", "inside 'r0'"}},
      {"[[robot]]|position = [0, 0]|[ball]", {":4: ball:", "inside 'r0'"}},
      {"[ball]|position = [1, 0]|[[wall]]|from = [1, -1]|to = [1, 1]|thickness = 0.3",
       {"ball.position", "overlaps the wall"}},
      {a_robot + "model = 'robocar'|velocity = [0, 0.5]", {"robot.velocity", "sideways"}},
      {a_robot + "patrol = [[0, 0], [0.5, 0]]|goal_tolerance = 0.6", {"without moving"}},
      {a_robot + "max_speed = 1|velocity = [2, 0]", {"robot.velocity", "above its max_speed"}},
      {a_robot + "model = 'ohio'|max_speed = 8", {"robot.max_speed", "wheels"}},
      {"duration = 5|[[robot]]|position = [0, 0]|goal = [1, 0]|planner = 'dpl'|arrive_in = 8",
       {"robot.arrive_in", "ends before that"}},
      {"[ball]|sliding_decel = 0.3|rolling_decel = 3", {"ball.rolling_decel", "swapped"}},
  });
}

TEST_CASE("A key without effect is named") {
  expect_warnings({
      {"[sensing]|mode = 'exact'|position_noise = 0.01",
       {":4: sensing.position_noise:", R"(unless mode = "camera")"}},
      {"[sensing]|mode = 'exact'|realism = 'measured'", {"sensing.realism"}},
      {a_camera + "delay = 0.005", {"sensing.delay", "half a tick"}},
      {a_camera + "occlusion = true", {"sensing.occlusion", "without a ball"}},
      {a_camera + "least_ball_visibility = 0.3|[ball]", {"unless occlusion = true"}},
      {a_camera + "false_balls = 0.1|[ball]",
       {"sensing.false_balls", "without occlusion or ball_loss"}},
      {a_robot + "goal_tolerance = 0.2", {"robot.goal_tolerance", "no goal"}},
      {a_robot + "goal = [1, 0]|heading_tolerance = 0.2", {"without a goal_heading"}},
      {a_robot + "goal = [1, 0]|arrive_in = 4", {"robot.arrive_in", "'auto' ignores it"}},
      {a_robot + "goal = [1, 0]|planner = 'wander'", {"robot.goal", "'wander' ignores it"}},
      {a_robot + "lidar = { rate = 100 }", {"robot.lidar.rate", "tick_rate"}},
      {"[ball]|slow_restitution = 0.3", {"slow_speed is 0"}},
      {"[match]|referee = false|half_time = 60", {":4: match.half_time:", "referee = false"}},
      {"[match]|extra_half_time = 30", {R"(tie_break = "extra-time")"}},
      {"[match]|shootout_attempts = 3", {"match.shootout_attempts"}},
      {"[match]|times.placement = 10", {R"(placement = "robots")"}},
  });
}

TEST_CASE("A sound scenario has no warning, however small, large or odd") {
  expect_silence({
      R"([field]
         length = 1.5
         width = 1.3
         margin = 0
         [[robot]]
         radius = 0.035
         position = [-0.6, 0]
         goal = [0.6, 0.5]
         goal_tolerance = 0.01)",
      R"(duration = 2
         [field]
         length = 200
         width = 120
         [[robot]]
         radius = 0.6
         position = [-90, -50]
         goal = [90, 50]
         goal_tolerance = 2
         [[obstacle]]
         position = [0, 0]
         radius = 12
         height = 15
         [[wall]]
         from = [20, -70]
         to = [20, 30]
         thickness = 3)",
      R"(duration = 86400
         [field]
         length = 1000
         width = 1000
         [[robot]]
         position = [0, 0]
         goal = [1, 0])",
      "duration = 1e6",
      a_robot + "heading = 6.2832|max_acceleration = inf|goal = [-1, 0]",
      a_robot + "goal = [1, 0]|planner = 'remote'|arrive_in = 3",
      a_robot + "[ball]|position = [-0.906, 0]",
      a_robot + "goal = [2, 0]|[[obstacle]]|position = [2, 0]|velocity = [0, 1]",
      a_robot + "[[obstacle]]|position = [-1, 0]|appears = 3",
      a_robot + "goal = [2, 0]|goal_tolerance = 0.5|[[robot]]|position = [0, 1]|goal = [2, "
                "0]|goal_tolerance = 0.5",
      an_obstacle + "position = [-12, 0]|velocity = [1, 0]",
      an_obstacle + "waypoints = [[0, -100, 0], [100, 100, 0]]",
      an_obstacle + "waypoints = [[0, 1, 1], [2, 1, 1], [2.001, 500, 500]]",
      an_obstacle + "waypoints = [[0, 1, 1], [1000, 1, 1]]",
      "[[wall]]|from = [0, -10]|to = [0, 10]",
      "[ball]|radius = 0.11|mass = 0.43|velocity = [30, 0]",
      "[sensing]|mode = 'exact'|delay = 0",
      "[match]|half_time = 5|tie_break = 'extra-time'|extra_half_time = 2|times.no_progress = 3600",
  });
}

TEST_CASE("A mistake that a thousand entries share is counted, not repeated") {
  std::string lines = "[field]|length = 300|width = 300|";
  for (int robot = 0; robot < 1000; ++robot) {
    lines += concat("[[robot]]|planner = 'remote'|heading = 90|position = [", robot % 100, ", ",
                    robot / 100, "]|");
  }
  const std::vector<std::string> warnings = check_lines(lines).warnings;
  REQUIRE(warnings.size() == 5);
  CHECK(warnings.back().find("995 more") != std::string::npos);
}

TEST_CASE("A scenario has the warnings of the files that it names, once each") {
  TempFolder folder;
  folder.write("heavy.toml", "format = 1\nmass = 500\nwheels.layout = 'differential'\n");
  const std::string path = folder.write("mine.toml", R"(format = 1
    robot = [{ model = "heavy.toml", position = [0, 0] }, { model = "heavy.toml", position = [1, 0] }])");
  const std::vector<std::string> warnings = load_scenario(path, builtin_agents()).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK(warnings.front().find("heavy.toml:2: mass:") != std::string::npos);
}

TEST_CASE("What the command line overrides draws no warning") {
  const std::string file =
      "duration = 9\n[[robot]]\nposition = [0, 0]\ngoal = [1, 0]\narrive_in = 5";
  CHECK(scenario_from(file).warnings.size() == 1);
  CHECK(scenario_from(file, {.planner = "orca", .duration = 1.0}).warnings.empty());
}

TEST_CASE("A check tells of a goal that no route reaches") {
  const auto with_door = [](const std::string& half_width, const std::string& task) {
    return concat(a_robot, task, "|[[wall]]|from = [0, -4]|to = [0, -", half_width,
                  "]|[[wall]]|from = [0, 4]|to = [0, ", half_width, "]");
  };
  // The robot is 0.18 m wide.
  expect_warnings({{with_door("0.05", "goal = [2, 0]"), {":4: robot.goal:", "no route"}},
                   {with_door("0.05", "patrol = [[-2, 0], [2, 1]]"), {"no route", "[2, 1]"}}});
  expect_silence({with_door("0.12", "goal = [2, 0]"), with_door("0.05", "goal = [-2, 0]")});
}

TEST_CASE("A check finds a task that the planner refuses") {
  expect_errors({{a_robot + "planner = 'dpl'", {"dpl needs a goal"}},
                 {a_robot + "planner = 'dpl'|goal = [4, 0]|arrive_in = 0.1", {"cannot cover"}}});
}

}  // namespace omnipitch
