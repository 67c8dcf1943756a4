#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "omnipitch/core/math/growing_grid.h"
#include "omnipitch/core/math/zone.h"

namespace omnipitch {

class Archive;

/// Tells the distance to the nearest obstacle in constant time, however many there are.
///
/// Each sample of a fine grid notes which obstacle is nearest, and a query measures to those of the
/// four samples around it. That is exact but for a millimetre or two beside very small obstacles.
/// The samples are kept in tiles, and only near obstacles. A copy shares the tiles until it changes
/// them, so each robot can add what it has learnt to a map that all share.
class DistanceField {
 public:
  using ObstacleId = std::uint64_t;

  struct Scale {
    double spacing;  // m between the nodes of the lattice; there are four samples to each
    double roomy;    // m; a node with less room moves to where it has most
    double reach;    // m; any greater distance reads as this
  };

  struct Nearest {
    double gap;                      // m; negative inside
    const Zone* obstacle = nullptr;  // null beyond the reach; it lasts until the field changes
  };

  /// A place for routes to pass through. Each square of the lattice has one.
  struct Node {
    Vec2 position;
    double gap;  // m
  };

  static constexpr int nodes_across = 8;                                         // a tile
  using TileNodes = std::array<Node, std::size_t{nodes_across} * nodes_across>;  // row after row

  /// Only `area` will be asked about, so an obstacle may be of any size beyond it.
  DistanceField(const Scale& scale, const Bounds& area);

  [[nodiscard]] const Scale& scale() const { return scale_; }
  /// Around every obstacle that was ever added.
  [[nodiscard]] const Bounds& extent() const { return extent_; }

  void add(ObstacleId id, const Zone& obstacle);
  /// Both arguments are as they were for `add`.
  void remove(ObstacleId id, const Zone& obstacle);

  /// Places every node now. Until the next change, several threads may then read the field.
  void place_nodes() const;

  [[nodiscard]] Nearest nearest(Vec2 point) const;
  [[nodiscard]] double gap_at(Vec2 point) const { return nearest(point).gap; }

  /// From the hull to the nearest obstacle, in m, if that is less than `range`; else `range`.
  [[nodiscard]] double gap_to(const Hull& hull, double range) const;

  /// An obstacle that `line` passes within `gap` of, or null. `gap` is less than the reach.
  [[nodiscard]] const Zone* find_across(const Segment& line, double gap) const;
  [[nodiscard]] bool is_clear(const Segment& line, double gap) const {
    return find_across(line, gap) == nullptr;
  }

  /// The place with most room within about `step` * 2 of `point`, along the unit vector `axis` if
  /// one is given.
  [[nodiscard]] Node climb(Vec2 point, double step, std::optional<Vec2> axis = {}) const;

  [[nodiscard]] TileNodes nodes_of(GridCell tile) const;

  /// Leaves out the tiles that it still shares with `original`, of which it began as a copy.
  void persist(Archive& archive, const DistanceField& original);

 private:
  static constexpr int samples_per_node = 4;
  static constexpr int cells_across = nodes_across * samples_per_node;
  static constexpr int samples_across = cells_across + 1;  // tiles share those on their borders
  static constexpr std::size_t sample_count = std::size_t{samples_across} * samples_across;
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Tile {
    GridCell cell;
    std::vector<Zone> obstacles;                      // all within reach of it
    std::vector<ObstacleId> ids;                      // of each of those
    std::array<std::uint32_t, sample_count> nearest;  // an index in `obstacles`, or `none`
    std::array<float, sample_count> gaps;             // m
    mutable std::optional<TileNodes> nodes;           // placed when they are first asked for
  };

  [[nodiscard]] const Tile* find_tile(GridCell cell) const {
    const std::shared_ptr<Tile>* tile = tiles_.find(cell);
    return tile != nullptr ? tile->get() : nullptr;
  }

  /// Calls `visit(obstacle)` for those that are nearest to the four samples around `point`.
  template <class Visit>
  void for_each_candidate(Vec2 point, Visit visit) const;

  template <class Visit>
  void for_each_tile_near(const Zone& obstacle, Visit visit) const;
  template <class Visit>
  void for_each_sample_near(const Zone& obstacle, GridCell tile, Visit visit) const;
  [[nodiscard]] Tile& own_tile(GridCell cell);
  [[nodiscard]] Vec2 sample_position(GridCell tile, GridCell sample) const;
  [[nodiscard]] Node place_node(const Tile& tile, GridCell node) const;

  Scale scale_;
  double samples_per_metre_;
  Bounds area_;
  Bounds extent_;
  GrowingGrid<std::shared_ptr<Tile>> tiles_;
};

}  // namespace omnipitch
