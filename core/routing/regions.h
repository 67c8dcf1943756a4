#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "omnipitch/core/math/zone.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Which places a disc can travel between: the connected parts of its free space.
///
/// A `LatticeSearch` that fails proves nothing, as it needs some room to spare in a door. Here a
/// quadtree covers the floor, and a square counts as closed only if the disc fits nowhere in it. So
/// no way is ever missed, though a door that is up to 2% too narrow may pass for open. Time and
/// memory follow the length of the walls, and not the area.
class Regions {
 public:
  /// Keeps both references. `radius` is above 0, and `obstacles` stand in the way as walls do.
  Regions(const World& world, double radius, std::span<const Disc> obstacles = {});

  /// Whether the disc's centre can get from `start` to somewhere within `goal`.
  [[nodiscard]] bool connects(Vec2 start, const Disc& goal) const;

  /// Whether the disc has room at that place. From one where it has none, nothing is connected.
  [[nodiscard]] bool fits_at(Vec2 place) const { return region_at(place) != closed; }

 private:
  using CellId = std::uint32_t;
  static constexpr CellId closed = UINT32_MAX;

  /// Bit 0 of a quarter's number is set on the side of +x, and bit 1 on that of +y.
  struct Square {
    Vec2 centre;
    double side = 0.0;  // m

    [[nodiscard]] Square quarter(unsigned number) const;
    [[nodiscard]] double half_diagonal() const { return side * std::sqrt(0.5); }
  };

  struct Cell {
    CellId first_quarter = 0;  // the other three follow it; 0 in a leaf
    CellId region = closed;    // of an open leaf: its parent in a union-find forest
  };

  void divide(CellId cell, const Square& square, std::vector<Zone>& zones, std::size_t first);
  void join(CellId low, CellId high, unsigned axis);
  [[nodiscard]] CellId root_of(CellId cell);

  [[nodiscard]] double gap_at(Vec2 point, std::span<const Zone> near) const;
  [[nodiscard]] bool has_room(const Square& square, std::span<const Zone> near, const Disc& within,
                              double slack) const;
  [[nodiscard]] CellId region_at(Vec2 place) const;
  [[nodiscard]] std::vector<Zone> zones_near(const Disc& area) const;
  [[nodiscard]] bool reaches(CellId region, const Disc& goal, std::span<const Zone> near,
                             CellId cell, const Square& square) const;

  const World& world_;
  std::span<const Disc> obstacles_;
  double radius_;  // m
  Bounds floor_;
  double finest_side_ = 0.0;  // m
  Square whole_;
  std::vector<Cell> cells_;  // that of `whole_` first
};

}  // namespace omnipitch
