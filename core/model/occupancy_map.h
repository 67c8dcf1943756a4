#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "omnipitch/core/math/bounds.h"

namespace omnipitch {

/// A floor plan in square cells. Row 0 is the bottom one. All beyond its edges is blocked.
struct OccupancyMap {
  enum class Cell : std::uint8_t { Free, Occupied, Unknown };

  /// Neighbouring cells of one kind, in the map's columns and rows.
  struct Block {
    Cell kind;
    std::uint32_t column;
    std::uint32_t row;
    std::uint32_t columns;
    std::uint32_t rows;
  };

  std::uint32_t columns = 0;
  std::uint32_t rows = 0;
  double resolution = 0.05;  // m along a cell's side
  Vec2 origin;               // m, the outer corner of the cell in column 0 and row 0
  double yaw = 0.0;          // rad by which the map is turned about that corner
  bool unknown_blocks = true;
  std::vector<Cell> cells;  // row after row

  [[nodiscard]] Cell at(std::size_t column, std::size_t row) const {
    return cells[row * columns + column];
  }
  [[nodiscard]] bool blocks(Cell cell) const {
    return cell == Cell::Occupied || (cell == Cell::Unknown && unknown_blocks);
  }

  /// In m. `place` counts cells from the origin, so {0.5, 0.5} is the first cell's centre.
  [[nodiscard]] Vec2 point_at(Vec2 place) const {
    return origin + rotated(place * resolution, yaw);
  }
  /// Nothing beyond the edges.
  [[nodiscard]] std::optional<Cell> cell_at(Vec2 point) const;
  [[nodiscard]] bool is_blocked(Vec2 point) const;

  /// Around the whole map.
  [[nodiscard]] Bounds bounds() const;

  /// The edges between free and blocked space, each as long as it runs straight, with the free
  /// side on its left. Logs refer to them by index, so their order is fixed.
  [[nodiscard]] std::vector<Segment> outline() const;

  /// Rectangles that cover the occupied and the unknown cells, each cell once.
  [[nodiscard]] std::vector<Block> blocks() const;
};

}  // namespace omnipitch
