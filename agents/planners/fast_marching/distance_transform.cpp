#include "omnipitch/agents/planners/fast_marching/distance_transform.h"

namespace omnipitch {

DistanceTransform::DistanceTransform(const Raster& raster)
    : columns_(raster.columns()), distances_(raster.size()) {
  envelope_.reserve(columns_);
}

std::span<const double> DistanceTransform::of(const Occupancy& occupied) {
  const std::size_t size = distances_.size();
  for (std::size_t cell = 0; cell < size; ++cell) {
    const double from_below = cell < columns_ ? unlimited : distances_[cell - columns_] + 1;
    distances_[cell] = occupied[cell] != 0 ? 0.0 : from_below;
  }
  for (std::size_t cell = size - columns_; cell-- > 0;) {
    distances_[cell] = std::min(distances_[cell], distances_[cell + columns_] + 1);
  }
  for (std::size_t first = 0; first < size; first += columns_) {
    sweep_row(std::span(distances_).subspan(first, columns_));
  }
  return distances_;
}

void DistanceTransform::sweep_row(std::span<double> row) {
  envelope_.clear();
  for (std::size_t column = 0; column < row.size(); ++column) {
    Parabola next{static_cast<double>(column), square(row[column]), -unlimited};
    while (!envelope_.empty()) {
      const Parabola& last = envelope_.back();
      next.lowest_from = (next.height - last.height) / (2 * (next.column - last.column)) +
                         (next.column + last.column) / 2;
      if (next.lowest_from > last.lowest_from) break;
      envelope_.pop_back();
    }
    envelope_.push_back(next);
  }

  for (std::size_t column = row.size(); column-- > 0;) {
    const auto at = static_cast<double>(column);
    while (envelope_.back().lowest_from > at) envelope_.pop_back();
    row[column] = std::sqrt(square(at - envelope_.back().column) + envelope_.back().height);
  }
}

}  // namespace omnipitch
