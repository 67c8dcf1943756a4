#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace omnipitch::soccer {

/// Pairs rows with columns at the least total cost, by the Hungarian method with potentials.
/// It keeps its working memory from one problem to the next.
class HungarianSolver {
 public:
  /// `costs` is a square of finite numbers, `size` on a side, row after row.
  /// Returns the row of each column, valid until the next call.
  std::span<const std::size_t> solve(std::span<const double> costs, std::size_t size);

 private:
  void add_row(std::span<const double> costs, std::size_t row);

  struct Column {
    double potential = 0.0;
    double slack = 0.0;
    std::size_t previous = 0;  // on the cheapest path to it
    bool visited = false;
  };

  std::vector<Column> columns_;  // one more than the size: the last is where each path starts
  std::vector<std::size_t> row_of_;
  std::vector<double> row_potentials_;
};

}  // namespace omnipitch::soccer
