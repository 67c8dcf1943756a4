#include <fmt/core.h>

#include "heap.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/agents/navigation/global/map_planner.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/simulation.h"
#include "support/files.h"
#include "workloads.h"

namespace omnipitch {
namespace {

constexpr int room_pixels = 100;   // 5 m at 5 cm
constexpr double room_side = 5.0;  // m
constexpr int office_rooms = 12;   // rooms across: 60 m
constexpr int tenfold_rooms = 38;  // across ten times the area

/// A square of rooms as a PGM picture. Most walls have a door of 0.9 m, each room has desks, and
/// the walls are ragged, as a SLAM tool leaves them.
std::string office_picture(int rooms) {
  const int width = rooms * room_pixels;
  const int height = rooms * room_pixels;
  std::string pixels(static_cast<std::size_t>(width) * height, '\xfe');
  const auto paint = [&](int left, int top, int columns, int rows, char shade) {
    for (int row = top; row < top + rows; ++row)
      pixels.replace(row * width + left, columns, columns, shade);
  };

  Random random(1);
  const auto draw = [&](int low, int high) { return static_cast<int>(random.uniform(low, high)); };
  for (int top = 0; top < height; top += room_pixels) {
    for (int left = 0; left < width; left += room_pixels) {
      paint(left, top, room_pixels, 3, 0);
      paint(left, top, 3, room_pixels, 0);
      for (int bump = 0; bump < 10; ++bump) {
        paint(left + draw(0, room_pixels - 3), top + 3, draw(1, 4), 1, 0);
        paint(left + 3, top + draw(0, room_pixels - 3), 1, draw(1, 4), 0);
      }
      const bool lacks_door = top > 0 && left > 0 && random.chance(0.3);
      if (top > 0 && !lacks_door) paint(left + draw(8, 75), top, 18, 4, '\xfe');
      if (left > 0) paint(left, top + draw(8, 75), 4, 18, '\xfe');
      paint(left + draw(20, 50), top + draw(20, 28), 30, 14, 0);
      paint(left + draw(20, 50), top + draw(60, 68), 30, 14, 0);
    }
  }
  return fmt::format("P5 {} {} 255\n{}", width, height, pixels);
}

/// A scenario's [map] for such an office. Its files last as long as the program.
std::string office_table(int rooms) {
  static TempFolder folder;
  const std::string name = fmt::format("office-{}", rooms);
  folder.write(name + ".pgm", office_picture(rooms));
  const std::string yaml = folder.write(
      name + ".yaml", fmt::format("image: {}.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: "
                                  "0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
                                  name));
  return fmt::format("format = 1\nduration = 600\n[map]\nfile = '{}'\n", yaml);
}

/// Between the desks of a room.
Vec2 middle_of(int column, int row) { return Vec2{column + 0.5, row + 0.5} * room_side; }

std::string office_robot(Vec2 position, const std::string& keys) {
  return fmt::format(
      "[[robot]]\nmodel = 'ideal'\nradius = 0.2\nmax_speed = 1.5\nmax_acceleration = 2\nposition = "
      "[{}, {}]\n{}\n",
      position.x, position.y, keys);
}

Scenario one_in_office(int rooms) {
  return read_scenario(
      {.name = "bench.toml",
       .text = office_table(rooms) + office_robot(middle_of(0, 0), "lidar = { noise = 0.01 }")},
      builtin_agents());
}

/// From the files to a simulation that is ready to step, with all that `auto` works out beforehand.
Workload load_office(int rooms) {
  const auto run = [=](benchmark::State& state) {
    const std::string text = office_table(rooms) + office_robot(middle_of(0, 0), "");
    for ([[maybe_unused]] const auto& round : state) {
      const double heap_before = heap_bytes();
      const Scenario scenario =
          read_scenario({.name = "bench.toml", .text = text}, builtin_agents());
      const Simulation simulation(scenario, 0, make_simulated_field);
      state.counters[heap_counter] = heap_bytes() - heap_before;
    }
  };
  return {.name = fmt::format("loading {} rooms", rooms * rooms), .ticks = 1, .run = run};
}

/// From corner to corner, with the smoothing.
Workload plan_across_office(int rooms) {
  const auto run = [=](benchmark::State& state) {
    using namespace navigation;
    const Scenario scenario = one_in_office(rooms);
    const NavigatorConfig config;
    const ObstacleMap map(scenario.world, 0, config);
    const Mobility mobility = mobility_of(scenario.world, 0);
    const MapPlanner::Query query{.robot = scenario.start.bodies[0],
                                  .destination = middle_of(rooms - 1, rooms - 1),
                                  .mobility = mobility};
    for ([[maybe_unused]] const auto& round : state) {
      MapPlanner planner(map, mobility, config.routing);
      planner.update(query);
      while (planner.is_searching()) planner.update(query);
      if (planner.route().end() != query.destination) state.SkipWithError("no route was found");
    }
  };
  return {.name = fmt::format("a plan across {} rooms", rooms * rooms),
          .ticks = rooms > office_rooms ? 2 : 20,
          .run = run};
}

/// With noise, from another place each time.
void scan_office(benchmark::State& state) {
  const Scenario scenario = one_in_office(office_rooms);
  Scene scene = scenario.start;
  const Neighbours neighbours(scenario.world, scene);
  Onboard onboard;
  Random random(1);
  for ([[maybe_unused]] const auto& round : state) {
    BodyState& robot = scene.bodies[0];
    robot = {.position = middle_of(0, 0), .heading = random.uniform(-pi, pi)};
    robot.position += {random.uniform(0, (office_rooms - 1) * room_side),
                       room_side * std::floor(random.uniform(0, office_rooms))};
    if (scenario.world.map->is_blocked(robot.position)) robot.position.x += 1.0;
    read_sensors({scenario.world, scene, neighbours, 0}, onboard);
  }
}

/// Each patrols between its own room and another, so all keep moving and planning.
std::string office_fleet(int robots) {
  std::string text = office_table(office_rooms);
  for (int robot = 0; robot < robots; ++robot) {
    const auto room = [](int index) {
      return middle_of(index % office_rooms, index / office_rooms % office_rooms);
    };
    const Vec2 home = room(robot * 37);
    const Vec2 away = room(robot * 53 + 71) + Vec2{1.0, 0.0};
    text += office_robot(
        home, fmt::format("patrol = [[{}, {}], [{}, {}]]", away.x, away.y, home.x, home.y));
  }
  return text;
}

const bool map_rows_added = add_rows({
    {.title = "Map: loading a 60 m office at 5 cm: time",
     .work = load_office(office_rooms),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 50'000},
    {.title = "Map: a plan across it: time",
     .work = plan_across_office(office_rooms),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 1500},
    {.title = "Map: a scan of 720 beams in it: time",
     .work = {.name = "a scan", .ticks = 5000, .run = scan_office},
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 3},
    {.title = "Map: 32 robots on auto in it: time",
     .work = simulation("32 in an office", 3600, [] { return office_fleet(32); }),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 20},
    {.title = "Map: loading ten times the area: time",
     .work = load_office(tenfold_rooms),
     .yardstick = load_office(office_rooms),
     .measure = Measure::Time,
     .target = 13},
    {.title = "Map: loading ten times the area: memory",
     .work = load_office(tenfold_rooms),
     .yardstick = load_office(office_rooms),
     .measure = Measure::Memory,
     .target = 13},
    {.title = "Map: a plan across ten times the area: time",
     .work = plan_across_office(tenfold_rooms),
     .yardstick = plan_across_office(office_rooms),
     .measure = Measure::Time,
     .target = 13},
});

}  // namespace
}  // namespace omnipitch
