#pragma once

#include <span>

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// Whether all within `radius` of `centre` lies inside `zone`.
[[nodiscard]] inline bool is_inside(Vec2 centre, double radius, const Disc& zone) {
  const Vec2 offset = centre - zone.centre;
  const double room = zone.radius - radius;
  return dot(offset, offset) < room * std::abs(room);
}

/// The pairs of bodies that are near each other: a Verlet list. Each body has a zone with room to
/// spare, and the pairs are searched anew only when one leaves its zone.
class PairList {
 public:
  struct Pair {
    BodyId first = 0;
    BodyId second = 0;  // the higher id

    friend auto operator<=>(const Pair&, const Pair&) = default;
  };

  explicit PairList(const World& world);

  /// By body. One that was absent has a zone of no size.
  [[nodiscard]] std::span<const Disc> zones() const { return zones_; }
  /// Those whose zones overlap, but for two obstacles, in rising order.
  [[nodiscard]] std::span<const Pair> pairs() const { return pairs_; }

  /// Gives each present body a new zone, around all within its reach. `reaches` is by body, in m.
  void search(const Scene& scene, std::span<const double> reaches);

 private:
  const World& world_;
  DiscGrid grid_;
  std::vector<Disc> zones_;
  std::vector<Pair> pairs_;
};

}  // namespace omnipitch
