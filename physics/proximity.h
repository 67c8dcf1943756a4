#pragma once

#include "omnipitch/core/disc_grid.h"
#include "omnipitch/core/snapshot.h"

namespace omnipitch {

/// Picks out the few bodies that might touch something during a tick.
class Proximity {
 public:
  explicit Proximity(const World& world);

  /// Their ids, ascending. `after` has each body where it would be with nothing in its way.
  [[nodiscard]] const std::vector<BodyId>& at_risk(const Scene& before, const Scene& after);

  /// Whether the last `at_risk` found the ball near enough to two things to be pinched.
  [[nodiscard]] bool ball_is_hemmed_in() const { return ball_is_hemmed_in_; }

 private:
  [[nodiscard]] bool reaches_wall(BodyId id, const Disc& reach);

  const World& world_;
  DiscGrid grid_;
  std::vector<Disc> reaches_;    // by body: all that it could cover in the tick
  std::vector<Disc> wall_free_;  // by body: a disc around a recent position, with no wall in it
  std::vector<BodyId> at_risk_;
  bool ball_is_hemmed_in_ = false;
};

}  // namespace omnipitch
