#pragma once

#include <span>

#include "omnipitch/agents/planners/fast_marching/raster.h"

namespace omnipitch {

/// The exact Euclidean distance transform in linear time: down the columns, and then along each row
/// by the lower envelope of parabolas.
class DistanceTransform {
 public:
  explicit DistanceTransform(const Raster& raster);

  /// For each cell, the distance to the nearest occupied one, in cells. It lasts until the next
  /// call. Every column must have an occupied cell.
  [[nodiscard]] std::span<const double> of(const Occupancy& occupied);

 private:
  /// The squared distance from the cells of a row to the nearest occupied one of `column`.
  struct Parabola {
    double column;
    double height;
    double lowest_from;  // the column from which it is the lowest so far
  };

  void sweep_row(std::span<double> row);

  std::size_t columns_;
  std::vector<double> distances_;
  std::vector<Parabola> envelope_;
};

}  // namespace omnipitch
