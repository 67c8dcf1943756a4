#pragma once

#include <span>

#include "omnipitch/agents/planners/fast_marching/raster.h"

namespace omnipitch {

/// When a wave reaches a cell that takes `crossing` to cross, if it reached the earlier neighbour
/// along one axis at `a`, and along the other at `b`. One of them may be `unlimited`.
[[nodiscard]] double upwind_time(double a, double b, double crossing);

/// Sethian's fast marching method: solves |grad T| F = 1 outwards from one cell.
class Wavefront {
 public:
  explicit Wavefront(const Raster& raster);

  /// `speeds` has F for each cell, and is 0 on the outer ring and wherever the wave cannot go.
  /// The march ends a little beyond the cell `until`, or once it has been everywhere.
  void march(std::span<const double> speeds, std::size_t source, std::size_t until);

  /// T, or `unlimited` where the wave has not been.
  [[nodiscard]] double time_at(std::size_t cell) const { return times_[cell]; }

  /// Fills `path` with points half a cell apart, down the gradient of T from `start` to the source.
  /// The wave has been to the cell of `start`.
  void descend(Vec2 start, std::vector<Vec2>& path) const;

 private:
  struct Trial {
    double time;
    std::size_t cell;
  };

  void offer(std::size_t cell, double time);
  [[nodiscard]] Vec2 downhill_of(std::size_t cell) const;
  [[nodiscard]] Vec2 downhill_at(Vec2 point) const;

  Raster raster_;
  std::size_t source_ = 0;
  std::vector<double> times_;        // final
  std::vector<double> trial_times_;  // the best offers so far
  std::vector<Trial> band_;          // a heap, earliest first; outdated entries are left in it
};

}  // namespace omnipitch
