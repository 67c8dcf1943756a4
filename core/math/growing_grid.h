#pragma once

#include <algorithm>
#include <climits>
#include <cstddef>
#include <vector>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// A square of an endless grid, counted from the origin.
struct GridCell {
  int column = 0;
  int row = 0;

  /// The one that holds `place`, which is in cells.
  [[nodiscard]] static GridCell at(Vec2 place) {
    const auto round_down = [](double value) {
      const int whole = static_cast<int>(std::clamp(value, -1e9, 1e9));
      return value < whole ? whole - 1 : whole;  // `std::floor` is a call on older processors
    };
    return {round_down(place.x), round_down(place.y)};
  }

  [[nodiscard]] Vec2 corner() const {
    return {static_cast<double>(column), static_cast<double>(row)};
  }

  friend bool operator==(GridCell, GridCell) = default;
};

/// Calls `visit(cell)` for each cell from `low` to `high`, both included.
template <class Visit>
void for_each_cell(GridCell low, GridCell high, Visit visit) {
  for (int row = low.row; row <= high.row; ++row) {
    for (int column = low.column; column <= high.column; ++column) visit(GridCell{column, row});
  }
}

/// An array in two dimensions that grows to hold any cell that is written.
template <class Item>
class GrowingGrid {
 public:
  /// Null beyond what it holds so far.
  [[nodiscard]] const Item* find(GridCell cell) const {
    return holds(cell) ? &items_[index_of(cell)] : nullptr;
  }
  [[nodiscard]] Item* find(GridCell cell) {
    return holds(cell) ? &items_[index_of(cell)] : nullptr;
  }

  /// Growing moves the items.
  Item& operator[](GridCell cell) {
    if (!holds(cell)) grow_to(cell);
    return items_[index_of(cell)];
  }

  [[nodiscard]] const std::vector<Item>& items() const { return items_; }

  /// For an `Archive`.
  void persist(auto& archive) {
    persist(archive, [&](GridCell /*cell*/, Item& item) { archive(item); });
  }

  /// The same, where `persist_item(cell, item)` saves or loads each item.
  void persist(auto& archive, auto persist_item) {
    archive(low_, columns_, rows_);
    items_.resize(archive.count(items_.size()));
    const auto fits = [](int low, int count) {
      return count >= 0 && low > INT_MIN && low <= INT_MAX - count;
    };
    archive.expect(fits(low_.column, columns_) && fits(low_.row, rows_) &&
                   items_.size() == static_cast<std::size_t>(columns_) * rows_);
    if (items_.empty()) return;
    for_each_cell(low_, {low_.column + columns_ - 1, low_.row + rows_ - 1},
                  [&](GridCell cell) { persist_item(cell, items_[index_of(cell)]); });
  }

 private:
  [[nodiscard]] bool holds(GridCell cell) const {
    return static_cast<unsigned>(cell.column - low_.column) < static_cast<unsigned>(columns_) &&
           static_cast<unsigned>(cell.row - low_.row) < static_cast<unsigned>(rows_);
  }

  [[nodiscard]] std::size_t index_of(GridCell cell) const {
    return static_cast<std::size_t>(cell.row - low_.row) * columns_ + (cell.column - low_.column);
  }

  /// With room to spare on the side that grows, so that growing takes linear time in all.
  static void extend(int& low, int& count, int wanted) {
    const int spare = 2 + count / 2;
    if (wanted < low) {
      count += low - (wanted - spare);
      low = wanted - spare;
    } else if (wanted >= low + count) {
      count = wanted + spare - low;
    }
  }

  void grow_to(GridCell cell) {
    GrowingGrid larger;
    larger.low_ = items_.empty() ? cell : low_;
    larger.columns_ = columns_;
    larger.rows_ = rows_;
    extend(larger.low_.column, larger.columns_, cell.column);
    extend(larger.low_.row, larger.rows_, cell.row);
    larger.items_.resize(static_cast<std::size_t>(larger.columns_) * larger.rows_);
    for_each_cell(low_, {low_.column + columns_ - 1, low_.row + rows_ - 1}, [&](GridCell old) {
      larger.items_[larger.index_of(old)] = std::move(items_[index_of(old)]);
    });
    *this = std::move(larger);
  }

  GridCell low_;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<Item> items_;  // row after row
};

}  // namespace omnipitch
