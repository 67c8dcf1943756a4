#include "omnipitch/core/math/disc_grid.h"

#include <numeric>

namespace omnipitch {

DiscGrid::DiscGrid(std::size_t expected, const Bounds& area)
    : low_(area.low),
      cells_per_metre_(std::sqrt(static_cast<double>(expected) / (area.size().x * area.size().y))),
      last_cell_{std::floor(area.size().x * cells_per_metre_),
                 std::floor(area.size().y * cells_per_metre_)},
      columns_(static_cast<std::size_t>(last_cell_.x) + 1),
      starts_(columns_ * (static_cast<std::size_t>(last_cell_.y) + 1) + 1) {}

void DiscGrid::clear() {
  added_.clear();
  largest_radius_ = 0.0;
}

void DiscGrid::add(std::uint32_t id, const Disc& disc) {
  const Cell cell = cell_at(disc.centre);
  added_.push_back({.disc = disc,
                    .id = id,
                    .cell = static_cast<std::uint32_t>(cell.row * columns_ + cell.column)});
  largest_radius_ = std::max(largest_radius_, disc.radius);
}

void DiscGrid::sort() {
  if (added_.size() > sorted_.capacity()) added_.shrink_to_fit();  // it has grown by doubling

  // A counting sort: each cell's entry first marks its end, and moves back to its start.
  std::ranges::fill(starts_, 0U);
  for (const Entry& entry : added_) ++starts_[entry.cell];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sorted_.resize(added_.size());
  for (const Entry& entry : added_) sorted_[--starts_[entry.cell]] = entry;
}

}  // namespace omnipitch
