#include <fmt/core.h>

#include "omnipitch/core/routing/free_space.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// A scenario on a map of 0.5 m cells, the top row first. In the map, each pair of a capital and a
/// small letter is the start and the goal of one robot; a digit is a robot that is at its goal.
Scenario on_floor(const std::vector<std::string>& rows, const std::string& robot_keys,
                  const std::string& more = "") {
  std::string cells;
  std::map<char, Vec2> places;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < rows[row].size(); ++column) {
      const char cell = rows[row][column];
      cells += cell == '#' ? '@' : '.';
      places[cell] =
          Vec2{static_cast<double>(column) + 0.5, static_cast<double>(rows.size() - row) - 0.5} / 2;
    }
    cells += '\n';
  }
  TempFolder folder;
  const std::string file =
      folder.write("floor.map", fmt::format("type octile\nheight {}\nwidth {}\nmap\n{}",
                                            rows.size(), rows.front().size(), cells));

  std::string text =
      fmt::format("duration = 90\n{}\n[map]\nfile = '{}'\nresolution = 0.5\n", more, file);
  for (const auto& [letter, start] : places) {
    if (std::isupper(letter) == 0 && std::isdigit(letter) == 0) continue;
    const Vec2 goal = places.at(static_cast<char>(std::tolower(letter)));
    text += fmt::format("[[robot]]\nposition = [{}, {}]\ngoal = [{}, {}]\n{}\n", start.x, start.y,
                        goal.x, goal.y, robot_keys);
  }
  return scenario_from(text);
}

const std::string cart = "model = 'ideal'\nradius = 0.15\nmax_speed = 1.5\nmax_acceleration = 2\n";

/// When the last robot arrived. None may touch anything.
double time_to_finish(Scenario scenario, std::uint64_t seed = 0) {
  Trial trial(std::move(scenario), seed);
  trial.run();
  for (const Progress& progress : trial->task_tracker().progress()) CHECK(progress.collisions == 0);
  if (!trial->task_tracker().all_arrived()) return unlimited;
  return trial.time();
}

const std::vector<std::string> three_rooms{"A....#......#....", ".....#......#....",
                                           ".....#..##.......", ".....#..##..#....",
                                           "........##..#....", ".....#......#...a"};

}  // namespace

TEST_CASE("auto keeps its top speed down an aisle that is only just wide enough") {
  const Scenario aisle =
      on_floor({"#####################", "A...................a", "#####################"}, cart);
  const double least = 10 / 1.5 + 1.5 / 2 - std::sqrt(2 * arrival_distance / 2);  // D/v + v/a

  CHECK_THAT(time_to_finish(aisle), WithinRel(least, 0.03));
}

TEST_CASE("auto takes every kind of robot through rooms, whatever it sees by") {
  const std::string model = GENERATE("ssl", "ohio", "robocar", "jackal");
  const std::string sensing = GENERATE("exact", "camera", "lidar");
  const std::string keys = "model = '" + model + "'\nmax_speed = 0.8\n" +
                           (sensing == "lidar" ? "sees = 'lidar'\nlidar = { noise = 0.01 }" : "");
  const Scenario scenario =
      on_floor(three_rooms, keys, sensing == "camera" ? "sensing = { mode = 'camera' }" : "");
  const double shortest =
      FreeSpace(scenario.world, 0.09)
          .shortest_path(scenario.start.bodies[0].position, *scenario.tasks[0].goal)
          .value();

  CAPTURE(model, sensing);
  CHECK(time_to_finish(scenario) < (sensing == "lidar" ? 2.5 : 1.7) * shortest / 0.8);
}

TEST_CASE("A robot that sees by lidar finds out that the direct way is a dead end") {
  const std::vector<std::string> floor{"................", "..############..", ".............#..",
                                       ".A...........#.a", ".............#..", "..############..",
                                       "................"};
  const double told = time_to_finish(on_floor(floor, cart));
  const double exploring =
      time_to_finish(on_floor(floor, cart + "sees = 'lidar'\nlidar = { range = 2 }"));

  CHECK(exploring > 1.5 * told);
  CHECK(exploring < 40);
}

TEST_CASE("A rectangular robot backs out of a lane in which it cannot turn") {
  // Its diagonal is 0.53 m.
  CHECK(time_to_finish(on_floor({"....######", ".a......A#", "....######"}, "model = 'jackal'")) <
        15);
}

TEST_CASE("A rectangular robot docks in a corner where it cannot turn") {
  const std::string keys =
      GENERATE("", "goal_heading = 0", "goal_heading = -1.5708", "sees = 'lidar'");

  CAPTURE(keys);
  CHECK(time_to_finish(on_floor({"....a", ".....", ".....", ".A...", "....."},
                                "model = 'jackal'\n" + keys)) < 15);
}

TEST_CASE("A robot does not swing its rear into a wall that its lidar has not seen") {
  CHECK(time_to_finish(on_floor({".a..", "....", "....", "A...", "...."},
                                "model = 'jackal'\nsees = 'lidar'")) < 5);
}

TEST_CASE("A robot ends at its goal's heading, within the tolerances asked") {
  const std::string model = GENERATE("ssl", "robocar", "jackal");
  Trial trial(on_floor({".......", ".A.#...", "...#.a.", "...#..."},
                       "model = '" + model + "'\n" +
                           "goal_heading = 2.5\ngoal_tolerance = 0.02\nheading_tolerance = 0.02"));

  CAPTURE(model);
  REQUIRE(trial.run().progress("r0").arrived_at);
  CHECK(distance(trial.body("r0").position, Vec2{2.75, 0.75}) <= 0.02);
  CHECK_THAT(trial.body("r0").heading, WithinAbs(2.5, 0.02));
}

TEST_CASE("Robots on auto sort themselves out in single lanes and dead ends") {
  const auto [name, floor] = GENERATE(table<std::string, std::vector<std::string>>({
      {"a robot parked in the only lane", {"...######...", ".A....1...a.", "...######..."}},
      {"a robot parked in front of the goal", {"...######", ".A....1.a", "...######"}},
      {"a robot parked at the mouth of a door", {"...#....", ".a..1..A", "...#...."}},
      {"two queues that meet",
       {"c.A########B.d", "..............", "b.C########D.a", "...########..."}},
      {"one door for six", {"A..#..D", "d..#..a", "B.....E", "e..#..b", "C..#..F", "f..#..c"}},
  }));
  const std::uint64_t seed = GENERATE(0U, 1U);

  CAPTURE(name, seed);
  CHECK(time_to_finish(on_floor(floor, cart), seed) < 90);
}

TEST_CASE("A robot that is parked in a dead end of plain walls lets another in") {
  const auto [radius, lane] =
      GENERATE(table<double, double>({{0.09, 0.3}, {0.15, 0.5}, {0.2, 0.6}}));
  const Vec2 mirror = GENERATE(Vec2{1, 1}, Vec2{-1, 1}, Vec2{1, -1});
  const auto at = [&](double x, double y) {
    return fmt::format("[{}, {}]", x * mirror.x, y * mirror.y);
  };
  const std::string robot =
      fmt::format("[[robot]]\nradius = {}\nmax_speed = 1.5\nmax_acceleration = 2\n", radius);
  const double middle = -1 + lane / 2;
  const std::string parked = at(1.8 - 1.6 * lane, middle);
  const Scenario scenario =
      scenario_from("duration = 60\nfield = { length = 3.6, width = 2, margin = 0 }\n" +
                    fmt::format("wall = [{{ from = {0}, to = {1} }}, {{ from = {0}, to = {2} }}]\n",
                                at(0.25, lane - 1), at(1.8, lane - 1), at(0.25, 1)) +
                    fmt::format("{}position = {}\ngoal = {}\n", robot, at(-1.25, 0.5),
                                at(1.8 - lane / 2, middle)) +
                    fmt::format("{0}position = {1}\ngoal = {1}\n", robot, parked));

  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    CAPTURE(radius, mirror, seed);
    CHECK(time_to_finish(scenario, seed) < 60);
  }
}

TEST_CASE("Four robots that jam a crossing of blind lanes clear it on most seeds") {
  const Scenario crossing =
      on_floor({"###C###", "###d###", "###.###", "Ab...aB", "###.###", "###c###", "###D###"}, cart);
  const auto clears = [&](std::uint64_t seed) { return time_to_finish(crossing, seed) < 90; };

  CHECK(std::ranges::count_if(std::array{0U, 1U, 2U, 3U, 4U, 5U}, clears) >= 4);
}

TEST_CASE("auto waits at a door that an obstacle blocks, and goes on when it has left") {
  const std::string in_the_door =
      "obstacle = [{ position = [2.75, 0.75], radius = 0.2, vanishes = 10 }]";
  const double time = time_to_finish(on_floor(three_rooms, cart, in_the_door));

  CHECK(time > 10);
  CHECK(time < 20);
}

TEST_CASE("auto grazes nothing in a thicket of posts") {
  Random random(GENERATE(range(0U, 4U)));
  std::string text =
      "duration = 60\n[[robot]]\nmodel = 'robocar'\nradius = 0.15\nposition = [-4, 0]\ngoal = [4, "
      "0]\n";
  for (int post = 0; post < 120; ++post) {
    const Vec2 place = random.in_box({3.3, 3.3});
    text += fmt::format("[[obstacle]]\nposition = [{}, {}]\nradius = 0.05\n", place.x, place.y);
  }

  CHECK(time_to_finish(scenario_from(text)) < 20);
}

TEST_CASE("A robot that sees by lidar dodges walkers that cross its way") {
  const double start = GENERATE(-2.6, -2.0, -1.4);
  const std::string text = fmt::format(R"(duration = 30
    robot = [{{ model = "jackal", sees = "lidar", max_speed = 1.5, position = [-4, 0], goal = [4, 0] }}]
    obstacle = [{{ position = [-1, {}], velocity = [0, 1], radius = 0.25 }},
                {{ position = [6, 0], velocity = [-1, 0], radius = 0.25, vanishes = 8 }}])",
                                       start);

  CHECK(time_to_finish(scenario_from(text)) < 12);
}

}  // namespace omnipitch
