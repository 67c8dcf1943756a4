#pragma once

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// The few bodies that might touch something during a tick.
struct Encounters {
  std::vector<BodyId> bodies;      // ascending
  std::vector<BodyId> near_ball;   // those of them that the ball might reach
  std::vector<Disc> reaches;       // all that those which walls can stop could cover
  bool ball_is_hemmed_in = false;  // it is near enough to two things to be pinched
};

/// Finds the bodies whose paths meet something, and all that those could then be knocked into.
class Proximity {
 public:
  explicit Proximity(const World& world);

  /// `after` has each body where it would be with nothing in its way.
  [[nodiscard]] const Encounters& find(const Scene& before, const Scene& after);

 private:
  struct Mover {
    Disc hull;           // at the start of the tick
    Vec2 travel;         // m
    double reach = 0.0;  // m from the hull's centre: all that it could cover after a blow
    Disc wall_free;      // around a recent position, with no wall in it
    bool yields = true;  // obstacles do not: they pass through walls and each other
    bool is_involved = false;
  };

  void survey(const Scene& before, const Scene& after);
  [[nodiscard]] bool meets_wall(Mover& mover) const;
  void involve(BodyId id);
  void look_around_ball(BodyId ball);

  template <class Visit>
  void for_each_in_reach(BodyId id, Visit visit) const {
    grid_.for_each_overlap({movers_[id].hull.centre, movers_[id].reach}, [&](BodyId other) {
      if (other != id) visit(other);
    });
  }

  const World& world_;
  DiscGrid grid_;
  std::vector<Mover> movers_;  // by body
  Encounters found_;
};

}  // namespace omnipitch
