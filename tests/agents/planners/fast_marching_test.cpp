#include <fmt/core.h>

#include "omnipitch/agents/estimation/scan_map.h"
#include "omnipitch/agents/planners/fast_marching/speed_map.h"
#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/math/random.h"
#include "support/catch.h"
#include "support/drawn_map.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// An empty field but for a wall across it, with a gap around y = 1.
World world_with_gap(double width) {
  World world;
  world.walls = walls_of(world.pitch);
  world.walls.push_back({.line = {{0, -3.3}, {0, 1 - width / 2}}});
  world.walls.push_back({.line = {{0, 1 + width / 2}, {0, 3.3}}});
  return world;
}

}  // namespace

TEST_CASE("The upwind update is exact for a plane wave from any direction") {
  const double angle = GENERATE(0.0, 0.3, pi / 4, 1.2);
  const double crossing = 0.5;
  const double time = 7.0;

  CHECK_THAT(
      upwind_time(time - crossing * std::cos(angle), time - crossing * std::sin(angle), crossing),
      WithinRel(time, 1e-12));
  CHECK(upwind_time(unlimited, time, crossing) == time + crossing);
}

TEST_CASE("The distance transform agrees with trying every pair of cells") {
  const Raster raster({11, 7}, 1.0);
  Random random(GENERATE(1U, 2U, 3U));
  Occupancy occupied(raster.size());
  for (std::size_t cell = 0; cell < occupied.size(); ++cell) {
    occupied[cell] = cell < raster.columns() || random.chance(0.03) ? 1 : 0;
  }

  DistanceTransform transform(raster);
  const std::span<const double> distances = transform.of(occupied);

  for (std::size_t cell = 0; cell < occupied.size(); ++cell) {
    double least = unlimited;
    for (std::size_t other = 0; other < occupied.size(); ++other) {
      if (occupied[other] == 0) continue;
      least = std::min(least, distance(raster.centre_of(cell), raster.centre_of(other)));
    }
    REQUIRE_THAT(distances[cell], WithinAbs(least, 1e-12));
  }
}

TEST_CASE("A wave whose speed grows with height takes the time of the hyperbolic plane") {
  // With F = y, rays are arcs of circles and cosh T = 1 + |p - q|^2 / (2 p.y q.y).
  const Vec2 half_size{2, 1};
  const Vec2 lift{0, 1.5};
  const CellLattice lattice = Raster(half_size, 0.02).lattice();
  const GridCell source = lattice.cell_at({-1.2, -0.7});
  const GridCell far = lattice.cell_at({1.2, -0.7});
  const auto speed_of = [&](GridCell cell) {
    const Vec2 centre = lattice.centre_of(cell);
    return Bounds{-half_size, half_size}.contains(centre) ? (centre + lift).y : 0.0;
  };
  Wavefront wave(lattice);

  wave.start(lattice.centre_of(source), lattice.centre_of(far));
  const std::size_t cells_at_once = GENERATE(SIZE_MAX, 100U);
  for (std::size_t before = 0; !wave.march(speed_of, cells_at_once); before = wave.cell_count()) {
    REQUIRE(wave.cell_count() - before == cells_at_once);
  }

  const Vec2 p = lattice.centre_of(source) + lift;
  const Vec2 q = lattice.centre_of(far) + lift;
  CHECK_THAT(wave.time_at(far),
             WithinRel(std::acosh(1 + square(distance(p, q)) / (2 * p.y * q.y)), 0.02));

  std::vector<Vec2> path;
  wave.descend(lattice.centre_of(far), path);
  const Vec2 centre{(p.x + q.x) / 2, 0};
  for (const Vec2 point : path) {
    REQUIRE_THAT(distance(point + lift, centre), WithinAbs(distance(p, centre), 0.04));
  }
}

TEST_CASE("The marching path takes a gap through its middle") {
  VoronoiMap map(world_with_gap(1.0), 0.05, 0.1);

  const std::span<const Vec2> path = map.plan({-3, -2}, {3, -2});

  REQUIRE_FALSE(path.empty());
  CHECK_THAT(std::ranges::min(path, {}, [](Vec2 p) { return std::abs(p.x); }).y,
             WithinAbs(1.0, 0.15));
  CHECK(path.back() == Vec2{3, -2});
}

TEST_CASE("There is no marching path through a gap that is too narrow, or plugged") {
  VoronoiMap narrow(world_with_gap(0.18), 0.05, 0.1);
  CHECK(narrow.plan({-3, -2}, {3, -2}).empty());

  VoronoiMap plugged(world_with_gap(1.0), 0.05, 0.1);
  plugged.add({{0, 1}, 0.4});
  CHECK(plugged.plan({-3, -2}, {3, -2}).empty());
  plugged.clear();
  CHECK_FALSE(plugged.plan({-3, -2}, {3, -2}).empty());
}

TEST_CASE("The marching path to an occupied goal ends beside the occupant") {
  VoronoiMap map(world_with_gap(1.0), 0.05, 0.1);
  map.add({{3, -2}, 0.3});

  const std::span<const Vec2> path = map.plan({-3, -2}, {3, -2});

  REQUIRE_FALSE(path.empty());
  CHECK_THAT(distance(path.back(), {3, -2}), WithinAbs(0.3 + 0.1, 0.05));
}

TEST_CASE("fast-marching has no local minimum in a U-shaped trap") {
  const std::string model = GENERATE("ssl", "robocar");
  Trial trial(scenario_from(R"(
    duration = 30
    field = { length = 5, width = 4 }
    sensing = { mode = 'camera', frame_rate = 15 }
    wall = [{ from = [-1, 1], to = [1, 1] }, { from = [1, 1], to = [1, -1] },
            { from = [1, -1], to = [-1, -1] }]
    [[robot]]
    planner = 'fast-marching'
    position = [0, 0]
    goal = [2, 0]
    model = ')" + model + "'"));

  CHECK(trial.run().progress("r0").arrived_at);
  CHECK(trial.progress("r0").collisions == 0);
}

TEST_CASE("A wave with a heuristic visits few cells, and is no slower than a walk along the axes") {
  const CellLattice lattice{.cell_size = 1.0};
  const Vec2 far = direction(GENERATE(0.0, 0.4, 2.4, -1.9)) * 1000;
  Wavefront wave(lattice);

  wave.start({}, far, 1.1);
  wave.march([](GridCell) { return 1.0; });

  const Vec2 end = lattice.cell_at(far).corner();
  CHECK(wave.time_at(lattice.cell_at(far)) >= length(end));
  CHECK(wave.time_at(lattice.cell_at(far)) <= std::abs(end.x) + std::abs(end.y));
  CHECK(static_cast<double>(wave.cell_count()) < pi * dot(end, end) / 10);  // of the plain wave's
}

TEST_CASE("fast-marching finds a door just wider than its margins on a very large field") {
  const double middle = GENERATE(1.0, 1.012, 1.025);
  const double half_width = 0.09 + 0.03 + 0.005;
  Trial trial(scenario_from(fmt::format(R"(
    field = {{ length = 400, width = 400, margin = 0 }}
    wall = [{{ from = [0, -200], to = [0, {}] }}, {{ from = [0, {}], to = [0, 200] }}]
    robot = [{{ planner = 'fast-marching', position = [-3, -1], goal = [3, -1] }}])",
                                        middle - half_width, middle + half_width)));

  CHECK(trial.run(20).progress("r0").arrived_at);
  CHECK(trial.progress("r0").collisions == 0);
}

TEST_CASE("fast-marching leaves a dead end on a map far from the origin, known or explored") {
  const std::string sees = GENERATE("", "sees = 'lidar'\nlidar = { range = 3, noise = 0.01 }");
  const std::string model = GENERATE("ssl", "jackal");
  const double yaw = GENERATE(0.0, 2.0);
  CAPTURE(sees, model, yaw);
  const auto map = drawn_map({"..............",   //
                              ".###########..",   //
                              "...........#..",   //
                              "...........#..",   //
                              "############.."},  //
                             1.0, {100, -50});
  map->yaw = yaw;
  const Vec2 start = map->point_at({3.5, 2.0});
  const Vec2 goal = map->point_at({13.0, 1.5});
  Scenario scenario = scenario_from(fmt::format(
      "duration = 90\nfield = {{ length = 300, width = 300 }}\n[[robot]]\nposition = [{}, {}]\n"
      "goal = [{}, {}]\nplanner = 'fast-marching'\nmodel = '{}'\n{}",
      start.x, start.y, goal.x, goal.y, model, sees));
  scenario.world.set_map(map);
  Trial trial(std::move(scenario));

  CHECK(trial.run().progress("r0").arrived_at);
  CHECK(trial.progress("r0").collisions == 0);
}

TEST_CASE("A gap that the scans show as too narrow stays open where the robot has driven") {
  const Scenario scenario = scenario_from("robot = [{ position = [0, 0], radius = 0.2 }]");
  const Lidar lidar{.beams = 3, .field_of_view = pi};
  Scan scan;
  scan.assign(lidar, {}, std::vector{0.2, unlimited, 0.2}, 0.0, 0.0);
  ScanMap scan_map;
  scan_map.update(scan, std::vector(3, false), unlimited, {});
  SpeedMap map(scenario.world, 0, 0.05, 0.03);

  map.update_scan(scan_map, {-1, 0});
  CHECK_FALSE(map.is_free({}, SpeedMap::Layers::Static));
  map.update_scan(scan_map, {});
  CHECK(map.is_free({}, SpeedMap::Layers::Static));
}

TEST_CASE("On a large field fast-marching takes another door when a body comes to stand in one") {
  Trial trial(scenario_from(R"(
    field = { length = 30, width = 20, margin = 0 }
    wall = [{ from = [0, -10], to = [0, -0.4] }, { from = [0, 0.4], to = [0, 8] }]
    obstacle = [{ radius = 0.35, waypoints = [[0, 2, 0], [2, 0, 0], [600, 0, 0]] }]
    robot = [{ planner = 'fast-marching', position = [-10, 0], goal = [6, 0] }])"));

  CHECK(trial.run(30).progress("r0").arrived_at);
  CHECK(trial.progress("r0").collisions == 0);
}

TEST_CASE("On a large field fast-marching waits for the only door to clear") {
  Trial trial(scenario_from(R"(
    field = { length = 30, width = 20, margin = 0 }
    wall = [{ from = [0, -10], to = [0, -0.4] }, { from = [0, 0.4], to = [0, 10] }]
    obstacle = [{ radius = 0.35, waypoints = [[0, 0, 0], [6, 0, 0], [7, 1, 0], [9, 1, 5]] }]
    robot = [{ planner = 'fast-marching', position = [-3, 0], goal = [6, 0] }])"));

  CHECK(trial.run(30).progress("r0").arrived_at);
  CHECK(trial.progress("r0").collisions == 0);
}

TEST_CASE("On a large field fast-marching reaches a target that moves") {
  Trial trial(scenario_from(R"(
    field = { length = 40, width = 40 }
    obstacle = [{ position = [5, -8], velocity = [0, 0.8] }]
    robot = [{ planner = 'fast-marching', position = [-10, 0], target = 'o0' }])"));

  CHECK(trial.run(20).progress("r0").arrived_at);
}

}  // namespace omnipitch
