#include <map>

#include "server/mistakes/mistake.h"

namespace omnipitch {

TEST_CASE("A robot model's mistakes are named") {
  expect_warnings({
      {two_wheels + "mass = 900", {"mine.toml:4: mass:", "grams, which would be 0.9"}},
      {two_wheels + "height = 9", {"height", "0.09"}},
      {two_wheels + "mass = 2|inertia = 10", {":5: inertia:", "0.01"}},
      {two_wheels + "mass = 40|inertia = 0.001", {"inertia", "does not fit"}},
      {two_wheels + "wheels.distance = 0.16", {"wheels.distance", "half of the track"}},
      {two_wheels + "wheels.radius = 0.33", {"wheels.radius"}},
      {two_wheels + "wheels.max_speed = 300", {"wheels.max_speed", "from rpm 0.785"}},
      {two_wheels + "wheels.max_speed = 0.5|limits.max_speed = 2",
       {"wheels.max_speed", "limits.max_speed"}},
      {two_wheels + "wheels.grip = 80", {"wheels.grip", "per cent"}},
      {two_wheels + "limits.max_turn_rate = 90",
       {"limits.max_turn_rate", "degrees a second, which would be 1.5708"}},
      {two_wheels + "limits.max_turn_acceleration = 720",
       {"limits.max_turn_acceleration", "degrees"}},
      {two_wheels + "kicker.recharge_time = 50", {"kicker.recharge_time", "milliseconds"}},
      {two_wheels + "[[sonar]]|angle_degrees = 0.785", {":5: sonar.angle_degrees:", "radians"}},
      {two_wheels + "[[sonar]]|range = 80", {"sonar.range", "0.8"}},
      {two_wheels + "[lidar]|x = 8", {"lidar.x", "0.08"}},
      {"wheels.angles_degrees = [60, 180, -60]|motors.torque_constant = 25.5",
       {"motors.torque_constant", "0.0255"}},
      {"wheels.angles_degrees = [60, 180, -60]|motors.back_emf_constant = 2.67",
       {"motors.back_emf_constant", "1000 rpm"}},
      {"wheels.angles_degrees = [60, 180, -60]|motors.gear_ratio = 0.1",
       {"motors.gear_ratio", "which would be 10"}},
  });
}

TEST_CASE("Mistakes in rules, physics and realism files are named") {
  expect_warnings({
      {"[pitch]|goal_height = 16", {":3: pitch.goal_height:", "0.16"}},
      {"half_time = 60000", {"half_time", "milliseconds"}},
      {"[timeouts]|time = 60", {"timeouts.time", "count is 0"}},
      {"base = 'measured'|[ball]|mass = 45", {":4: ball.mass:", "grams"}},
      {"crossbar = 0.02|limits.max_turn_rate = 90", {"limits.max_turn_rate", "degrees"}},
      {"robot_noise = 2", {":2: robot_noise:", "0.002"}},
      {"least_ball_visibility = 0.7", {"unless occlusion = true"}},
  });
}

TEST_CASE("Sound models have no warning, from a 7 cm robot to a pallet truck") {
  expect_silence({
      R"(radius = 0.035
         height = 0.075
         mass = 0.18
         inertia = 0.00015
         wheels = { layout = 'differential', distance = 0.0375, radius = 0.026 }
         [limits]
         max_speed = 2.5
         max_acceleration = 12
         max_turn_rate = 70
         max_turn_acceleration = 700)",
      R"(radius = 0.5
         wheels.layout = 'differential'
         limits = { max_turn_rate = 50, max_turn_acceleration = inf })",
      "radius = 0.035|wheels.layout = 'differential'",
      R"(footprint = [[1, 0.5], [-1, 0.5], [-1, -0.5], [1, -0.5]]
         height = 2.2
         mass = 900
         inertia = 375
         wheels = { layout = 'differential', distance = 0.45, radius = 0.12 }
         lidar = { x = 1, range = 100, field_of_view_degrees = 360 })",
      two_wheels + "[[sonar]]|angle_degrees = 5|beam_degrees = 2.5",
  });
}

TEST_CASE("Every bundled file is known for its kind, and has no warning") {
  const std::map<std::string, std::string> kinds{
      {"scenarios", "scenario"}, {"robots", "robot"},          {"rules", "rules"},
      {"physics", "physics"},    {"realism", "realism"},       {"maps", "map"},
      {"bridge", "bridge"},      {"tournaments", "tournament"}};
  for (const auto& [folder, kind] : kinds) {
    for (const auto& file : std::filesystem::directory_iterator(source_path("configs/" + folder))) {
      const FileReport report = check_file(file.path(), builtin_agents(), make_simulated_field);
      CAPTURE(report.file, report.warnings);
      // With no keys, a file is as much of one kind as of another.
      const bool is_empty = file.path().stem() == "perfect" ||
                            file.path() == source_path("configs/physics/ideal.toml");
      CHECK(report.kind == (is_empty ? "scenario" : kind));
      CHECK(report.warnings.empty());
    }
  }
}

}  // namespace omnipitch
