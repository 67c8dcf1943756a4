#include "server/mistakes/mistake.h"

namespace omnipitch {

TEST_CASE("A slip in a number is shown with its line and its cure") {
  expect_errors({
      {"duration = 12,25 # s",
       {"mine.toml:2:", "'duration = 12,25 # s'", "decimal point", "Write: duration = 12.25"}},
      {a_robot + "params = { c = 0,5 }", {":4:", "Write: params = { c = 0.5 }"}},
      {a_robot + "goal = [1,5; -2,5]", {"Write: goal = [1.5, -2.5]"}},
      {a_robot + "goal = [1,5, 2]", {"robot.goal", "'goal = [1,5, 2]'", "decimal point"}},
      {"duration = 5s", {"no unit", "Write: duration = 5"}},
      {"duration = 2 min", {"Write: duration = 120"}},
      {a_robot + "goal = [1 m, 250 mm]", {"Write: goal = [1, 0.25]"}},
      {a_robot + "heading = 180°", {"Write: heading = 3.14159"}},
      {a_robot + "max_acceleration = 2 m/s²", {"Write: max_acceleration = 2"}},
      {"[lidar]|field_of_view_degrees = 270 deg", {"Write: field_of_view_degrees = 270"}},
      {"[ball]|restitution = 50%", {"Write: restitution = 0.5"}},
      {a_robot + "heading = pi/2", {"formula"}},
      {"duration = .5", {"Write: duration = 0.5"}},
      {"duration = 5.", {"Write: duration = 5.0"}},
      {a_robot + "goal = [−1, 2]", {"Write: goal = [-1, 2]"}},
      {"duration = '5'", {"duration", "without quotes"}},
  });
}

TEST_CASE("A slip in quotes is shown with its cure") {
  expect_errors({
      {a_robot + "planner = fast-marching", {":4:", R"(Write: planner = "fast-marching")"}},
      {a_robot + R"(name = "left # wing)",
       {"a quote is missing", R"(Write: name = "left" # wing)"}},
      {a_robot + R"(name = left")", {R"(Write: name = "left")"}},
      {a_robot + "name = “left”", {"straight quotes", R"(Write: name = "left")"}},
      {a_robot + R"(model = "C:\models\mine.toml")", {R"(Write: model = 'C:\models\mine.toml')"}},
      {"[match]|referee = False", {"Write: referee = false"}},
  });
}

TEST_CASE("The punctuation of another format is shown with its cure") {
  expect_errors({
      {"duration: 5", {"colon", "Write: duration = 5"}},
      {a_robot + R"(name: "a: 1,5")", {R"(Write: name = "a: 1,5")"}},
      {a_robot + "planner: orca", {"colon", "quotes", R"(Write: planner = "orca")"}},
      {a_robot + "goal = (1, 2)", {"Write: goal = [1, 2]"}},
      {a_robot + "goal = [1 2]", {"Write: goal = [1, 2]"}},
      {a_robot + "goal = [1, 2||# next|name = 'a'", {":4:", "Write: goal = [1, 2]"}},
      {"duration = 5;", {"Write: duration = 5"}},
      {"duration = 5 // s", {"Write: duration = 5 # s"}},
      {a_robot + "params = {|c = 0.5|}", {":4:", "must end on the line"}},
  });
}

TEST_CASE("A slip in a table's header is shown with its cure") {
  expect_errors({
      {"[robot]|position = [0, 0]", {":2:", "'[robot]'", "write [[robot]]"}},
      {"[wall]|from = [0, 0]|[wall]", {":4:", "'[wall]'", "double brackets"}},
      {"[[ball]]|mass = 0.05", {":2:", "write [ball]"}},
      {"[[robot]|position = [0, 0]", {"Write: [[robot]]"}},
      {a_robot + "position = [1, 0]", {":4:", "a header such as [[robot]] is missing"}},
      {a_robot + "duration = 5", {":4:", "above the first table"}},
  });
}

TEST_CASE("A range error gives the unit, and the one that was probably used") {
  expect_errors({
      {a_robot + "radius = 90", {"0.02 to 2 m", "millimetres, which would be 0.09"}},
      {a_robot + "velocity = [1500, 0]", {"100 m/s", "which would be [1.5, 0]"}},
      {"[[robot]]|position = [-2500, 1000]",
       {"within the walls", "millimetres, which would be [-2.5, 1]"}},
      {"[[robot]]|position = [7, 4]", {"not a corner"}},
      {a_robot + "params = { wall_margin = 50 }", {"to 10 m", "which would be 0.05"}},
      {"[match]|blue_params = { pass_speed = 3900 }", {"m/s"}},
      {"[match]|half_time = 120000", {"86400 s", "milliseconds, which would be 120"}},
      {"tick_rate = 0.01", {"2000 Hz", "a period in seconds, which would be 100"}},
      {a_camera + "delay = 80", {"to 2 s", "milliseconds, which would be 0.08"}},
      {a_camera + "frame_loss = 5", {"per cent, which would be 0.05"}},
      {"[ball]|bounce_scatter = 3", {"0.5 radians", "degrees, which would be 0.0523599"}},
      {"wheels.angles_degrees = [1.047, 3.142, -1.047]", {"not radians"}},
  });
}

}  // namespace omnipitch
