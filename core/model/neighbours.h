#pragma once

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// A spatial index of one scene, built on the first search and shared by all who read the scene.
class Neighbours {
 public:
  /// Keeps both references.
  Neighbours(const World& world, const Scene& scene)
      : world_(world), scene_(scene), grid_(world.bodies.size(), world.bounds()) {}

  /// Call when the scene has changed.
  void invalidate() { built_ = false; }

  /// Calls `visit(id)` for each present body whose hull is within `range` metres of `point`.
  template <class Visit>
  void for_each_near(Vec2 point, double range, Visit visit) const {
    if (!built_) build();
    grid_.for_each_overlap({point, range}, visit);
  }

 private:
  void build() const;

  const World& world_;
  const Scene& scene_;
  mutable DiscGrid grid_;
  mutable bool built_ = false;
};

}  // namespace omnipitch
