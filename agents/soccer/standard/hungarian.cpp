#include "omnipitch/agents/soccer/standard/hungarian.h"

#include "omnipitch/core/math/vec2.h"

namespace omnipitch::soccer {

std::span<const std::size_t> HungarianSolver::solve(std::span<const double> costs,
                                                    std::size_t size) {
  columns_.assign(size + 1, {});
  row_of_.assign(size + 1, size);  // `size` stands for no row
  row_potentials_.assign(size, 0.0);
  for (std::size_t row = 0; row < size; ++row) add_row(costs, row);
  return std::span(row_of_).first(size);
}

/// Finds the cheapest path from the new row to a free column, and shifts the pairs along it.
void HungarianSolver::add_row(std::span<const double> costs, std::size_t row) {
  const std::size_t size = row_potentials_.size();
  for (Column& column : columns_) column = {.potential = column.potential, .slack = unlimited};
  row_of_[size] = row;

  std::size_t at = size;
  while (row_of_[at] != size) {
    columns_[at].visited = true;
    const std::size_t from = row_of_[at];
    std::size_t nearest = size;
    for (std::size_t i = 0; i < size; ++i) {
      Column& column = columns_[i];
      if (column.visited) continue;
      const double slack = costs[from * size + i] - row_potentials_[from] - column.potential;
      if (slack < column.slack) column = {column.potential, slack, at};
      if (nearest == size || column.slack < columns_[nearest].slack) nearest = i;
    }

    const double step = columns_[nearest].slack;
    for (std::size_t i = 0; i <= size; ++i) {
      if (columns_[i].visited) {
        row_potentials_[row_of_[i]] += step;
        columns_[i].potential -= step;
      } else {
        columns_[i].slack -= step;
      }
    }
    at = nearest;
  }
  for (; at != size; at = columns_[at].previous) row_of_[at] = row_of_[columns_[at].previous];
}

}  // namespace omnipitch::soccer
