#include "omnipitch/core/routing/free_space.h"
#include "omnipitch/core/routing/lattice_search.h"
#include "omnipitch/core/routing/polyline.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch {
namespace {

constexpr DistanceField::Scale field_scale{.spacing = 0.25, .roomy = 0.27, .reach = 0.6};

World world_of(const OccupancyMap& map) {
  World world;
  world.set_map(std::make_shared<OccupancyMap>(map));
  return world;
}

/// A floor of 10 m by 10 m, cut in two by a wall through `door`, at `angle`, with a gap there.
World world_with_door(Vec2 door, double angle, double width) {
  World world{.pitch = {.length = 10, .width = 10}};
  world.walls = walls_of(world.pitch);
  for (const double side : {-1.0, 1.0}) {
    const Vec2 along = direction(angle) * side;
    world.walls.push_back({.line = {door + along * (width / 2), door + along * 10}});
  }
  return world;
}

}  // namespace

TEST_CASE("A distance field agrees with the walls to 5 mm where a robot can be") {
  Random random(GENERATE(range(0U, 4U)));
  const World world = world_of(speckled_map(80, 0.05, 0.005, random));
  const auto field = wall_field(world, field_scale);

  for (int round = 0; round < 500; ++round) {
    const Vec2 point = any_point_on(*world.map, random);
    const double exact = std::min(world.gap_to_walls({.centre = point}), field_scale.reach);
    if (exact > 0.15) REQUIRE_THAT(field->gap_at(point), WithinAbs(exact, 0.005));
  }
  CHECK(wall_field(world, field_scale) == field);
}

TEST_CASE("A copy of a distance field changes alone, and removing undoes adding") {
  Random random(3);
  const World world = world_of(speckled_map(40, 0.1, 0.01, random));
  const auto shared = wall_field(world, field_scale);
  const Zone first = Zone::disc(world.map->point_at({20, 20}), 0.3);
  const Zone second =
      Zone::capsule({world.map->point_at({5, 30}), world.map->point_at({35, 12})}, 0.1);

  DistanceField own = *shared;
  own.add(1'000'000, first);
  own.add(1'000'001, second);
  own.remove(1'000'000, first);

  for (int round = 0; round < 500; ++round) {
    const Vec2 point = any_point_on(*world.map, random);
    const double to_walls = std::min(world.gap_to_walls({.centre = point}), field_scale.reach);
    if (to_walls < 0.15) continue;
    REQUIRE_THAT(shared->gap_at(point), WithinAbs(to_walls, 0.005));
    REQUIRE_THAT(own.gap_at(point), WithinAbs(std::min(to_walls, second.gap_to(point)), 0.005));
  }
}

TEST_CASE(
    "A search finds a door with 2 cm to spare at any angle, and never one that is too narrow") {
  constexpr double clearance = 0.2;
  Random random(5);
  for (int round = 0; round < 40; ++round) {
    const Vec2 door = random.in_box({1, 1});
    const double angle = random.uniform(0, pi);
    const Vec2 across = left_of(direction(angle)) * 2 + direction(angle);
    const bool fits = round % 4 != 0;
    const World world = world_with_door(door, angle, 2 * (clearance + (fits ? 0.02 : -0.005)));
    const auto field = wall_field(world, field_scale);

    LatticeSearch search(*field, {.start = door - across,
                                  .goal = door + across,
                                  .clearance = clearance,
                                  .area = world.bounds()});
    search.run();

    CAPTURE(round);
    REQUIRE(search.has_reached_goal() == fits);
    for (const Vec2 point : subdivided(search.route(), 0.02)) {
      REQUIRE(world.gap_to_walls({.centre = point}) > clearance - 1e-6);
    }
  }
}

TEST_CASE("A search pays a toll only if the way round costs more") {
  const World world = world_of(*drawn_map({".......", ".#####.", "......."}, 1.0));
  const auto field = wall_field(world, field_scale);
  const auto length_with_toll = [&](double cost) {
    LatticeSearch search(*field, {.start = {0.5, 0.5},
                                  .goal = Vec2{6.5, 0.5},
                                  .clearance = 0.2,
                                  .area = world.bounds(),
                                  .tolls = {{.area = {{3.5, 0.5}, 0.7}, .cost = cost}}});
    search.run();
    return length_of(search.route());
  };

  CHECK(length_with_toll(1.5) < 6.5);
  CHECK(length_with_toll(6.0) > 8.0);
}

TEST_CASE("The shortest path round a wall's end is two tangents and an arc") {
  constexpr double radius = 0.3;
  World world{.pitch = {.length = 10, .width = 10}};
  world.walls = walls_of(world.pitch);
  world.walls.push_back({.line = {{0, -5.3}, {0, 0}}});
  const Vec2 start{-2, -3};
  const double tangent = std::sqrt(dot(start, start) - square(radius));
  const double arc = 2 * pi - 2 * std::atan2(2.0, 3.0) - 2 * std::acos(radius / length(start));

  const std::optional<double> found = FreeSpace(world, radius).shortest_path(start, {2, -3});

  CHECK_THAT(found.value(), WithinRel(2 * tangent + arc * radius, 0.01));
  CHECK_FALSE(FreeSpace(world_with_door({}, pi / 2, 0.5), radius).shortest_path(start, {2, -3}));
}

TEST_CASE("Places are drawn evenly from the largest free region") {
  const World world = world_of(*drawn_map({"....#..#####", "....#..#####", "....#..#####"}, 1.0));
  const FreeSpace space(world, 0.2);
  Random random(1);

  Vec2 sum;
  for (int round = 0; round < 1000; ++round) {
    const Vec2 place = space.draw_place(random).value();
    REQUIRE(Bounds{{0, 0}, {4, 3}}.depth_of(place) >= 0.2);
    sum += place;
  }
  CHECK(distance(sum / 1000, Vec2{2, 1.5}) < 0.15);
  CHECK_FALSE(FreeSpace(world, 1.6).draw_place(random));
}

}  // namespace omnipitch
