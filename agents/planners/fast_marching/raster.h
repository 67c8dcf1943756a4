#pragma once

#include <cstdint>
#include <vector>

#include "omnipitch/agents/planners/fast_marching/lattice.h"
#include "omnipitch/core/math/geometry.h"

namespace omnipitch {

/// Square cells over a rectangle that is centred on the origin, numbered row after row.
/// One ring of cells lies outside it, so each cell inside has four neighbours.
class Raster {
 public:
  Raster(Vec2 half_size, double cell_size)
      : cell_size_(cell_size),
        columns_(static_cast<std::size_t>(std::ceil(2 * half_size.x / cell_size)) + 2),
        rows_(static_cast<std::size_t>(std::ceil(2 * half_size.y / cell_size)) + 2),
        last_{static_cast<double>(columns_ - 1), static_cast<double>(rows_ - 1)} {}

  [[nodiscard]] double cell_size() const { return cell_size_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t size() const { return columns_ * rows_; }

  /// The same cells, by column and row.
  [[nodiscard]] CellLattice lattice() const { return {cell_size_, last_ / 2}; }
  [[nodiscard]] std::size_t index_of(GridCell cell) const {
    return static_cast<std::size_t>(cell.row) * columns_ + static_cast<std::size_t>(cell.column);
  }

  [[nodiscard]] Vec2 centre_of(std::size_t cell) const {
    const std::size_t row = cell / columns_;
    const Vec2 place{static_cast<double>(cell % columns_), static_cast<double>(row)};
    return (place - last_ / 2) * cell_size_;
  }

  /// The nearest cell.
  [[nodiscard]] std::size_t cell_at(Vec2 point) const {
    const Vec2 place = point / cell_size_ + last_ / 2;
    return std::lround(std::clamp(place.y, 0.0, last_.y)) * columns_ +
           std::lround(std::clamp(place.x, 0.0, last_.x));
  }

  /// Calls `visit(cell)` for each cell whose centre is less than `radius` from `line`.
  template <class Visit>
  void for_each_within(double radius, const Segment& line, Visit visit) const {
    const auto [left, right] = std::minmax(line.from.x, line.to.x);
    const auto [bottom, top] = std::minmax(line.from.y, line.to.y);
    const std::size_t first = cell_at({left - radius, bottom - radius});
    const std::size_t last = cell_at({right + radius, top + radius});
    for (std::size_t row = first / columns_; row <= last / columns_; ++row) {
      for (std::size_t column = first % columns_; column <= last % columns_; ++column) {
        const std::size_t cell = row * columns_ + column;
        if (distance(line, centre_of(cell)) < radius) visit(cell);
      }
    }
  }

 private:
  double cell_size_;  // m
  std::size_t columns_;
  std::size_t rows_;
  Vec2 last_;  // column and row
};

/// For each cell, 1 where the robot's centre may not be.
using Occupancy = std::vector<std::uint8_t>;

}  // namespace omnipitch
