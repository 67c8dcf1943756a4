#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>

#include "omnipitch/agents/planners/fast_marching/lattice.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// When a wave reaches a cell that takes `crossing` to cross, if it reached the earlier neighbour
/// along one axis at `a`, and along the other at `b`. One of them may be `unlimited`.
[[nodiscard]] double upwind_time(double a, double b, double crossing);

/// Sethian's fast marching method: solves |grad T| F = 1 outwards from one cell. Its time and
/// memory follow the cells that the wave reaches, and a march can be spread over several calls.
class Wavefront {
 public:
  /// F in a cell, or 0 where the wave cannot go. Each cell is asked for once in a march.
  using SpeedOf = std::function<double(GridCell)>;

  explicit Wavefront(const CellLattice& lattice) : lattice_(lattice) {}

  /// Begins a march that ends a little beyond the point `until`, or once it has been everywhere.
  /// A `heuristic` above 0, in s/m, draws the wave towards that point as in A*. The nearer it is to
  /// 1 / F, the fewer cells are visited, and the less exact T is.
  void start(Vec2 source, Vec2 until, double heuristic = 0.0);

  /// Goes on for at most `max_cells` cells. Returns whether the march has ended.
  bool march(const SpeedOf& speed_of, std::size_t max_cells = SIZE_MAX);

  /// How many cells have their T.
  [[nodiscard]] std::size_t cell_count() const { return cell_count_; }
  [[nodiscard]] bool has_arrived() const { return time_at(until_) != unlimited; }

  /// T, or `unlimited` where the wave has not been.
  [[nodiscard]] double time_at(GridCell cell) const {
    const Tile* const* tile = tiles_.find(tile_of(cell));
    if (tile == nullptr || *tile == nullptr) return unlimited;
    return (**tile)[index_in_tile(cell)].time;
  }

  /// Fills `path` with points half a cell apart, down the gradient of T from `start` to the source.
  /// The wave has been to the cell of `start`.
  void descend(Vec2 start, std::vector<Vec2>& path) const;

  void persist(Archive& archive);

 private:
  struct Node {
    double time = unlimited;        // final
    double trial_time = unlimited;  // the best offer so far
    double crossing = 0.0;          // the cell's size over F; 0 until it is asked for
  };
  struct Trial {
    double priority;
    GridCell cell;
  };

  static constexpr int tile_bits = 5;
  static constexpr int tile_side = 1 << tile_bits;
  using Tile = std::array<Node, std::size_t{tile_side} * tile_side>;

  [[nodiscard]] static GridCell tile_of(GridCell cell) {
    return {cell.column >> tile_bits, cell.row >> tile_bits};
  }
  [[nodiscard]] static int index_in_tile(GridCell cell) {
    return (cell.row & (tile_side - 1)) * tile_side + (cell.column & (tile_side - 1));
  }

  [[nodiscard]] Node& node_at(GridCell cell);
  [[nodiscard]] Tile* blank_tile();
  void offer(GridCell cell, Node& node, double time);
  void update_neighbours(GridCell cell, const SpeedOf& speed_of);
  [[nodiscard]] Vec2 downhill_of(GridCell cell) const;
  [[nodiscard]] Vec2 downhill_at(Vec2 point) const;

  CellLattice lattice_;
  GridCell source_;
  GridCell until_;
  double heuristic_ = 0.0;       // s for each cell
  double deadline_ = unlimited;  // the priority at which the march ends
  std::size_t cell_count_ = 0;
  GrowingGrid<Tile*> tiles_;
  std::vector<std::unique_ptr<Tile>> pool_;  // kept from one march to the next
  std::size_t tiles_in_use_ = 0;
  std::vector<Trial> band_;  // a heap, earliest first; outdated entries are left in it
};

}  // namespace omnipitch
