#pragma once

#include "omnipitch/core/math/growing_grid.h"

namespace omnipitch {

/// Square cells over the whole plane.
struct CellLattice {
  double cell_size = 0.05;  // m
  Vec2 origin;              // the column and row, whole or not, that lie at the point (0, 0)

  [[nodiscard]] Vec2 centre_of(GridCell cell) const { return (cell.corner() - origin) * cell_size; }

  /// The nearest cell.
  [[nodiscard]] GridCell cell_at(Vec2 point) const {
    return GridCell::at(point / cell_size + origin + Vec2{0.5, 0.5});
  }
};

}  // namespace omnipitch
