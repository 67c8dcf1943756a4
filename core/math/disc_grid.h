#pragma once

#include <cstdint>
#include <vector>

#include "omnipitch/core/math/bounds.h"

namespace omnipitch {

/// Finds the discs near a place in time that does not grow with their number.
/// Refilling it allocates nothing, and the order of results depends only on what was added.
class DiscGrid {
 public:
  /// Cells for about `expected` discs within `half_size` of the origin. Discs may lie outside.
  DiscGrid(Vec2 half_size, std::size_t expected) : DiscGrid(expected, {-half_size, half_size}) {}
  /// The same within `area`.
  DiscGrid(std::size_t expected, const Bounds& area);

  void clear();
  void add(std::uint32_t id, const Disc& disc);
  /// Call between the last `add` and the first search.
  void sort();

  /// Calls `visit(id)` for each disc that overlaps `area`.
  template <class Visit>
  void for_each_overlap(const Disc& area, Visit visit) const {
    const double reach = area.radius + largest_radius_;
    const Cell low = cell_at(area.centre - Vec2{reach, reach});
    const Cell high = cell_at(area.centre + Vec2{reach, reach});
    for (std::size_t row = low.row; row <= high.row; ++row) {
      const std::uint32_t end = starts_[row * columns_ + high.column + 1];
      for (std::uint32_t i = starts_[row * columns_ + low.column]; i < end; ++i) {
        const Entry& entry = sorted_[i];
        const Vec2 offset = entry.disc.centre - area.centre;
        if (dot(offset, offset) <= square(area.radius + entry.disc.radius)) visit(entry.id);
      }
    }
  }

 private:
  struct Cell {
    std::size_t column;
    std::size_t row;
  };
  struct Entry {
    Disc disc;
    std::uint32_t id;
    std::uint32_t cell;
  };

  [[nodiscard]] Cell cell_at(Vec2 point) const {
    const Vec2 scaled = (point - low_) * cells_per_metre_;
    return {static_cast<std::uint32_t>(std::clamp(scaled.x, 0.0, last_cell_.x)),
            static_cast<std::uint32_t>(std::clamp(scaled.y, 0.0, last_cell_.y))};
  }

  Vec2 low_;
  double cells_per_metre_;
  Vec2 last_cell_;  // column and row
  std::size_t columns_;
  double largest_radius_ = 0.0;
  std::vector<Entry> added_;
  std::vector<Entry> sorted_;          // by cell, row after row
  std::vector<std::uint32_t> starts_;  // of each cell in `sorted_`
};

}  // namespace omnipitch
