#pragma once

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/contact_forces.h"
#include "omnipitch/physics/proximity.h"

namespace omnipitch {

/// Settles collisions with Box2D. Only bodies that might touch something enter it, and only those
/// that did touch take its result. All others keep their exact free motion.
class ContactSolver {
 public:
  explicit ContactSolver(const World& world) : world_(world), proximity_(world) {}

  /// `after` comes with every body moved as if alone, and leaves with the contacts worked in.
  void resolve(const Scene& before, const BallHandling& ball, Snapshot& after);

  void prefetch() const { proximity_.prefetch(); }
  void persist(Archive& archive) { archive(forces_); }

 private:
  const World& world_;
  Proximity proximity_;
  ContactForces forces_;
};

}  // namespace omnipitch
