#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/math/random.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// `speed_at(point)` inside, and 0 on the outer ring.
template <class SpeedAt>
std::vector<double> speeds_over(const Raster& raster, Vec2 half_size, SpeedAt speed_at) {
  std::vector<double> speeds(raster.size());
  for (std::size_t cell = 0; cell < speeds.size(); ++cell) {
    const Vec2 centre = raster.centre_of(cell);
    const bool inside = std::abs(centre.x) < half_size.x && std::abs(centre.y) < half_size.y;
    speeds[cell] = inside ? speed_at(centre) : 0.0;
  }
  return speeds;
}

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
  const Raster raster(half_size, 0.02);
  const std::size_t source = raster.cell_at({-1.2, -0.7});
  const std::size_t far = raster.cell_at({1.2, -0.7});
  Wavefront wave(raster);

  wave.march(speeds_over(raster, half_size, [&](Vec2 p) { return (p + lift).y; }), source, far);

  const Vec2 p = raster.centre_of(source) + lift;
  const Vec2 q = raster.centre_of(far) + lift;
  CHECK_THAT(wave.time_at(far),
             WithinRel(std::acosh(1 + square(distance(p, q)) / (2 * p.y * q.y)), 0.02));

  std::vector<Vec2> path;
  wave.descend(raster.centre_of(far), path);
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

TEST_CASE("fast-marching refuses cells so small that the map would fill the memory") {
  const auto start = [] {
    Trial(
        scenario_from("field = { length = 100, width = 100 }\n[[robot]]\nposition = [0, 0]\n"
                      "goal = [1, 1]\nplanner = 'fast-marching'\nparams = { cell = 0.01 }"));
  };
  CHECK_THROWS_WITH(start(), mentions("a cell of at least 0.051 m"));
}

}  // namespace omnipitch
