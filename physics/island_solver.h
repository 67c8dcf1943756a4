#pragma once

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/box2d_world.h"
#include "omnipitch/physics/pinch.h"
#include "omnipitch/physics/proximity.h"

namespace omnipitch {

/// Takes the islands of one tick through Box2D, and writes the outcome into `after`.
class IslandSolver {
 public:
  /// Keeps the references. `after` has each body where it would be if it met nothing.
  IslandSolver(const World& world, const Proximity& proximity, const BallHandling& ball,
               const Scene& before, Snapshot& after, ContactForces& forces);

  void solve(const Island& island);

 private:
  /// The fastest motions in an island. Blows pass on only so much of them: a body that comes out
  /// faster was crushed, and Box2D would shoot it away.
  struct Pace {
    double ball = 0.0;    // m/s
    double others = 0.0;  // m/s
    double driven = 0.0;  // m/s, the same without what robots have beyond their top speeds
    double turn = 0.0;    // rad/s

    [[nodiscard]] double most_for_ball() const { return ball + 2 * others; }
    [[nodiscard]] double most_for_robot() const { return std::max({ball, others, 2 * driven}); }
  };

  /// Memory that all ticks on a thread use in turn.
  struct Scratch {
    std::vector<Entrant> entrants;      // by member
    std::vector<std::uint8_t> touched;  // by body
  };
  [[nodiscard]] static Scratch& scratch_of_this_thread();

  [[nodiscard]] std::optional<Pinch> prepare(const Island& island);
  [[nodiscard]] Entrant entrant_for(BodyId id) const;
  void let_turn(BodyId id, Entrant& entrant) const;
  [[nodiscard]] bool only_jostles(const Island& island) const;
  [[nodiscard]] bool has_sunk_in(const Island& island) const;
  [[nodiscard]] Pace pace_of(const Island& island) const;
  void simulate(const Island& island, const Pace& pace, const Effort& effort, bool is_wedged);

  void take_results(const Island& island, const Pace& pace, std::size_t first_contact);
  [[nodiscard]] bool is_clear_of_walls(const Island& island, Island::Member member) const;
  void take_robot(BodyId id, Island::Member member, double most_speed);
  void take_ball(BodyId id, Island::Member member, double most_speed);

  const World& world_;
  const Proximity& proximity_;
  const BallHandling& ball_;
  const Scene& before_;
  Snapshot& after_;
  ContactForces& forces_;
  Box2dWorld& box2d_;
  Scratch& scratch_;
};

}  // namespace omnipitch
