#pragma once

#include <optional>

#include "omnipitch/agents/planners/fast_marching/distance_transform.h"
#include "omnipitch/agents/planners/fast_marching/wavefront.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// The Voronoi Fast Marching method of Garrido, Blanco, Muñoz, Moreno and Abderrahim.
/// A wave from the goal runs fastest far from obstacles, so the quickest path keeps clear of them.
class VoronoiMap {
 public:
  /// Everything is grown by `inflation` metres.
  VoronoiMap(const World& world, double cell_size, double inflation);

  /// Starts a new map with only the walls in it.
  void clear() { occupied_ = walls_; }
  void add(const Disc& obstacle);

  /// From `start` to `goal`, or empty if there is no way. It lasts until the next call.
  /// A start in grown space is joined to the nearest free cell, and a goal that something stands
  /// on is replaced by it.
  [[nodiscard]] std::span<const Vec2> plan(Vec2 start, Vec2 goal);

  /// In m, from `point` to the grown obstacles of the last plan.
  [[nodiscard]] double clearance(Vec2 point) const {
    return distances_[raster_.cell_at(point)] * raster_.cell_size();
  }

  void persist(Archive& archive);

 private:
  [[nodiscard]] std::optional<std::size_t> free_cell_near(Vec2 point, double range) const;

  Raster raster_;
  double inflation_;  // m
  Occupancy walls_;
  Occupancy occupied_;
  DistanceTransform transform_;
  std::span<const double> distances_;  // cells
  Wavefront wavefront_;
  std::vector<Vec2> path_;
};

}  // namespace omnipitch
