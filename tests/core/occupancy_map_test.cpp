#include "omnipitch/core/model/world.h"
#include "support/catch.h"
#include "support/drawn_map.h"

namespace omnipitch {

TEST_CASE("A map's outline joins the edges that run straight") {
  const OccupancyMap map = *drawn_map({".....", ".##?.", "....."}, 0.5);

  double length = 0.0;
  for (const Segment& edge : map.outline()) length += distance(edge.from, edge.to);

  CHECK(map.outline().size() == 8);
  CHECK_THAT(length, WithinAbs(2 * (2.5 + 1.5) + 2 * (1.5 + 0.5), 1e-12));
}

TEST_CASE("A map's outline encloses just its free area, which lies to the left of each edge") {
  Random random(GENERATE(range(0U, 10U)));
  OccupancyMap map = speckled_map(20, 0.1, 0.4, random);
  map.unknown_blocks = random.chance(0.5);

  double area = 0.0;  // by the shoelace formula
  for (const auto& [from, to] : map.outline()) {
    area += cross(from - map.origin, to - map.origin) / 2;
    const Vec2 beside = from + unit(to - from) * 0.05;
    REQUIRE_FALSE(map.is_blocked(beside + left_of(unit(to - from)) * 0.01));
    REQUIRE(map.is_blocked(beside - left_of(unit(to - from)) * 0.01));
  }
  const auto free = std::ranges::count_if(map.cells, [&](auto cell) { return !map.blocks(cell); });
  CHECK_THAT(area, WithinAbs(static_cast<double>(free) * 0.01, 1e-9));
}

TEST_CASE("A map's blocks cover each cell that is not free once") {
  Random random(GENERATE(range(0U, 5U)));
  const OccupancyMap map = speckled_map(20, 0.1, 0.7, random);

  std::vector painted(map.cells.size(), OccupancyMap::Cell::Free);
  std::ptrdiff_t count = 0;
  for (const OccupancyMap::Block& block : map.blocks()) {
    for (std::uint32_t row = block.row; row < block.row + block.rows; ++row) {
      std::fill_n(painted.begin() + std::ptrdiff_t{row} * map.columns + block.column, block.columns,
                  block.kind);
      count += block.columns;
    }
  }

  CHECK(painted == map.cells);
  CHECK(count == std::ssize(painted) - std::ranges::count(painted, OccupancyMap::Cell::Free));
}

TEST_CASE("The index finds the same walls as a look at all of them") {
  Random random(GENERATE(range(0U, 5U)));
  World world;
  world.set_map(std::make_shared<OccupancyMap>(speckled_map(40, 0.2, 0.1, random)));
  REQUIRE(world.has_wall_index());

  for (int round = 0; round < 50; ++round) {
    const Vec2 point = any_point_on(*world.map, random);
    const auto is_near = [&](const Wall& wall) { return wall.gap_to(point) <= 0.7; };
    std::ptrdiff_t found = 0;
    world.for_each_wall_near(point, 0.7, [&](const Wall& wall) { found += is_near(wall) ? 1 : 0; });
    const auto gap_to = [&](const Wall& wall) { return wall.gap_to(point); };

    REQUIRE(found == std::ranges::count_if(world.walls, is_near));
    REQUIRE(world.gap_to_walls({.centre = point}) ==
            gap_to(std::ranges::min(world.walls, {}, gap_to)));
  }
}

}  // namespace omnipitch
