#include "omnipitch/core/model/occupancy_map.h"

namespace omnipitch {
namespace {

/// Collects the edges along one grid line, cell by cell, and joins those that run on.
class EdgeRun {
 public:
  /// `side` is 1 where only the cell on the line's left is free, -1 where only the other is, and
  /// else 0. `corner` is where that cell's edge starts.
  void add(int side, Vec2 corner, std::vector<Segment>& edges) {
    if (side == side_) return;
    if (side_ != 0) edges.push_back(side_ > 0 ? Segment{start_, corner} : Segment{corner, start_});
    side_ = side;
    start_ = corner;
  }

 private:
  int side_ = 0;
  Vec2 start_;
};

Vec2 grid_corner(std::uint32_t column, std::uint32_t row) {
  return {static_cast<double>(column), static_cast<double>(row)};
}

}  // namespace

std::optional<OccupancyMap::Cell> OccupancyMap::cell_at(Vec2 point) const {
  const Vec2 place = rotated(point - origin, -yaw) / resolution;
  const bool is_inside = place.x >= 0.0 && place.x < columns && place.y >= 0.0 && place.y < rows;
  if (!is_inside) return std::nullopt;
  return at(static_cast<std::size_t>(place.x), static_cast<std::size_t>(place.y));
}

bool OccupancyMap::is_blocked(Vec2 point) const {
  return blocks(cell_at(point).value_or(Cell::Occupied));
}

Bounds OccupancyMap::bounds() const {
  return Bounds::around(Segment{origin, point_at(grid_corner(columns, rows))})
      .joined(Bounds::around(
          Segment{point_at(grid_corner(columns, 0)), point_at(grid_corner(0, rows))}));
}

std::vector<Segment> OccupancyMap::outline() const {
  // One more row and column than the map has, all blocked, close the last edges.
  std::vector<std::uint8_t> free_below(columns + 1);
  std::vector<std::uint8_t> free_here(columns + 1);
  std::vector<EdgeRun> upwards(columns + 1);
  std::vector<Segment> edges;

  for (std::uint32_t row = 0; row <= rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      free_here[column] = row < rows && !blocks(at(column, row)) ? 1 : 0;
    }
    EdgeRun rightwards;
    for (std::uint32_t column = 0; column <= columns; ++column) {
      const int free_left = column > 0 ? free_here[column - 1] : 0;
      rightwards.add(free_here[column] - free_below[column], grid_corner(column, row), edges);
      upwards[column].add(free_left - free_here[column], grid_corner(column, row), edges);
    }
    free_below.swap(free_here);
  }

  for (Segment& edge : edges) edge = {point_at(edge.from), point_at(edge.to)};
  return edges;
}

std::vector<OccupancyMap::Block> OccupancyMap::blocks() const {
  std::vector<Block> found;
  std::vector<std::size_t> latest(columns, SIZE_MAX);  // the block that last began in each column

  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0, end = 0; column < columns; column = end) {
      const Cell kind = at(column, row);
      while (end < columns && at(end, row) == kind) ++end;
      if (kind == Cell::Free) continue;

      Block* below = latest[column] < found.size() ? &found[latest[column]] : nullptr;
      if (below != nullptr && below->kind == kind && below->columns == end - column &&
          below->row + below->rows == row) {
        ++below->rows;
      } else {
        latest[column] = found.size();
        found.push_back(
            {.kind = kind, .column = column, .row = row, .columns = end - column, .rows = 1});
      }
    }
  }
  return found;
}

}  // namespace omnipitch
