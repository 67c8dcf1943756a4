#include "omnipitch/core/drawing/draw_map.h"

#include <algorithm>
#include <array>
#include <utility>

namespace omnipitch {
namespace {

using Block = OccupancyMap::Block;
using Cell = OccupancyMap::Cell;

constexpr double smallest_cell = 0.6;  // points; smaller ones are merged

/// A map's blocks at one level of detail.
struct MapLevel {
  double cell = 1.0;          // the map's own cells along the side of one of these
  std::vector<Block> blocks;  // the unknown ones first
};

/// With cells of twice the side. One is occupied if any of its four is, and free if most are.
OccupancyMap halved(const OccupancyMap& map) {
  OccupancyMap half{.columns = (map.columns + 1) / 2, .rows = (map.rows + 1) / 2};
  half.cells.reserve(std::size_t{half.columns} * half.rows);
  for (std::uint32_t row = 0; row < map.rows; row += 2) {
    const std::uint32_t above = std::min(row + 1, map.rows - 1);
    for (std::uint32_t column = 0; column < map.columns; column += 2) {
      const std::uint32_t right = std::min(column + 1, map.columns - 1);
      const std::array four{map.at(column, row), map.at(right, row), map.at(column, above),
                            map.at(right, above)};
      const Cell unoccupied = std::ranges::count(four, Cell::Free) > 2 ? Cell::Free : Cell::Unknown;
      half.cells.push_back(std::ranges::count(four, Cell::Occupied) > 0 ? Cell::Occupied
                                                                        : unoccupied);
    }
  }
  return half;
}

/// From the map itself down to a single cell.
std::vector<MapLevel> levels_of(const OccupancyMap& map) {
  std::vector<MapLevel> levels;
  const auto add = [&](const OccupancyMap& cells) {
    levels.push_back(
        {.cell = levels.empty() ? 1.0 : 2 * levels.back().cell, .blocks = cells.blocks()});
    std::ranges::stable_partition(levels.back().blocks,
                                  [](const Block& block) { return block.kind == Cell::Unknown; });
  };
  add(map);
  OccupancyMap coarse = halved(map);
  for (; coarse.cells.size() > 1; coarse = halved(coarse)) add(coarse);
  add(coarse);
  return levels;
}

/// Counter-clockwise, in m. `cells` counts the map's cells from its origin.
std::vector<Vec2> corners_of(const OccupancyMap& map, const Box& cells, Vec2 axis) {
  std::vector<Vec2> corners{
      cells.low, {cells.high.x, cells.low.y}, cells.high, {cells.low.x, cells.high.y}};
  for (Vec2& corner : corners) corner = map.origin + from_frame(corner * map.resolution, axis);
  return corners;
}

Box all_cells(const OccupancyMap& map) {
  return {.high = {static_cast<double>(map.columns), static_cast<double>(map.rows)}};
}

/// Around the cells that are in view.
Box cells_in_view(const OccupancyMap& map, const Box& visible) {
  const Bounds bounds = map.bounds();
  const Vec2 low = bounds.nearest(visible.low);
  const Vec2 high = bounds.nearest(visible.high);
  Box cells{{unlimited, unlimited}, {-unlimited, -unlimited}};
  for (const Vec2 corner : {low, Vec2{high.x, low.y}, high, Vec2{low.x, high.y}}) {
    cells.include(rotated(corner - map.origin, -map.yaw) / map.resolution);
  }
  return cells;
}

Box cells_of(const Block& block, const MapLevel& level) {
  const Vec2 low{block.column * level.cell, block.row * level.cell};
  return {low, low + Vec2{block.columns * level.cell, block.rows * level.cell}};
}

bool overlap(const Box& a, const Box& b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

/// The finest that the scale can show, and that has few enough blocks in `view`.
const MapLevel& choose_level(const std::vector<MapLevel>& levels, const Box& view,
                             double cells_per_point) {
  const auto suits = [&](const MapLevel& level) {
    const auto is_in_view = [&](const Block& block) {
      return overlap(cells_of(block, level), view);
    };
    return level.cell >= smallest_cell * cells_per_point &&
           (level.blocks.size() <= most_map_blocks ||
            std::cmp_less_equal(std::ranges::count_if(level.blocks, is_in_view), most_map_blocks));
  };
  return *std::find_if(levels.begin(), levels.end() - 1, suits);
}

void add_blocks(Drawing& drawing, const OccupancyMap& map, const std::vector<MapLevel>& levels,
                const DrawOptions& options) {
  const Theme& theme = options.theme;
  const Colour unknown = map.unknown_blocks ? theme.unknown : mixed(theme.unknown, theme.free, 0.5);
  const double point = options.metres_per_point / map.resolution;  // cells
  const Box view = cells_in_view(map, options.visible);
  const MapLevel& level = choose_level(levels, view, point);
  const Vec2 axis = direction(map.yaw);
  const bool is_along_axes = std::min(std::abs(axis.x), std::abs(axis.y)) < 1e-9;

  for (const Block& block : level.blocks) {
    Box cells = cells_of(block, level);
    if (!overlap(cells, view)) continue;
    cells.high = all_cells(map).nearest_to(cells.high);
    // Sharp blocks must cover a pixel to show. Smoothed ones must overlap, or seams show.
    cells = is_along_axes ? cells.grown(std::max(0.0, point - cells.width()) / 2,
                                        std::max(0.0, point - cells.height()) / 2)
                          : cells.grown(point / 3);
    drawing.area(corners_of(map, cells, axis),
                 block.kind == Cell::Occupied ? theme.occupied : unknown);
    drawing.shapes.back().style.is_axis_aligned = is_along_axes;
  }
}

/// The floor fills the map's bounds, so a turned map has four corners of it to cover.
void add_frame(Drawing& drawing, const OccupancyMap& map, const DrawOptions& options) {
  std::vector<Vec2> corners = corners_of(map, all_cells(map), direction(map.yaw));
  corners.push_back(corners.front());
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Vec2 from = corners[i - 1];
    const Vec2 to = corners[i];
    const double slant = (to.x - from.x) * (to.y - from.y);
    if (slant == 0.0) continue;
    const Vec2 outer = slant > 0.0 ? Vec2{to.x, from.y} : Vec2{from.x, to.y};
    const Vec2 overhang = left_of(unit(from - to)) * options.points(2);
    const Vec2 along = unit(to - from) * options.points(2);
    drawing.area({from - along, outer + overhang, to + along}, options.theme.background);
  }
  drawing.path(std::move(corners), options.theme.boundary, options.points(1.5));
}

}  // namespace

void add_map_shapes(Drawing& drawing, const World& world, const DrawOptions& options) {
  const OccupancyMap& map = *world.map;
  const auto levels = world.wall_index->derived<std::vector<MapLevel>>(
      "the map's blocks", [&] { return levels_of(map); });
  add_blocks(drawing, map, *levels, options);
  add_frame(drawing, map, options);
}

}  // namespace omnipitch
