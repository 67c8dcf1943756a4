#pragma once

#include <memory>

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/proximity.h"

namespace omnipitch {

class Box2dWorld;

/// Settles collisions with Box2D. Only bodies that might touch something enter it, and
/// only those that did touch take its result. All others keep their exact free motion.
class ContactSolver {
 public:
  explicit ContactSolver(const World& world);
  ~ContactSolver();

  /// `after` comes with every body moved as if alone, and leaves with the contacts worked in.
  void resolve(const Scene& before, const BallPassage& ball, Snapshot& after);

 private:
  /// The fastest motions in Box2D. Blows pass on only so much of them: a body
  /// that comes out faster was crushed, and Box2D would shoot it away.
  struct Pace {
    double ball = 0.0;    // m/s
    double others = 0.0;  // m/s
    double driven = 0.0;  // m/s, the same without what robots have beyond their top speeds
    double turn = 0.0;    // rad/s

    [[nodiscard]] double most_for_ball() const { return ball + 2 * others; }
    [[nodiscard]] double most_for_robot() const { return std::max({ball, others, 2 * driven}); }
  };

  [[nodiscard]] Pace load(const Scene& before, const Scene& after);
  void simulate(const Pace& pace, int iterations, const BallPassage& ball, Snapshot& after);
  void take_results(const Pace& pace, const Scene& before, Snapshot& after);
  void take_robot(BodyId id, double most_speed, BodyState& state) const;
  void take_ball(double most_speed, const Scene& before, Snapshot& after) const;

  const World& world_;
  Proximity proximity_;
  std::unique_ptr<Box2dWorld> box2d_;
  std::vector<bool> touched_;  // by id, for the bodies in Box2D
};

}  // namespace omnipitch
