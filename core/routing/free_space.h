#pragma once

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/routing/wall_field.h"

namespace omnipitch {

/// Where a disc can be among a world's walls, and how far it is from place to place.
class FreeSpace {
 public:
  /// Keeps the reference. `obstacles` stand in the way too.
  FreeSpace(const World& world, double radius, std::span<const Disc> obstacles = {});

  /// The length in m, to about a per cent. Nothing where there is no way.
  [[nodiscard]] std::optional<double> shortest_path(Vec2 from, Vec2 to) const;

  /// A place in the largest connected part, all as likely. Nothing where the disc fits nowhere.
  [[nodiscard]] std::optional<Vec2> draw_place(Random& random) const;

 private:
  [[nodiscard]] std::vector<Vec2> largest_region() const;

  const World& world_;
  double radius_;  // m
  DistanceField field_;
  mutable std::optional<std::vector<Vec2>> region_;  // its nodes, found on the first draw
};

}  // namespace omnipitch
