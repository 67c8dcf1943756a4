#pragma once

#include <memory>

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/proximity.h"

class b2Body;
class b2World;

namespace omnipitch {

/// Settles collisions with Box2D. Only bodies that might touch something are enabled in it, and
/// only those that did touch take its result. All others keep their exact free motion.
class ContactSolver {
 public:
  explicit ContactSolver(const World& world);
  ~ContactSolver();

  /// `after` comes with every body moved as if alone, and leaves with the contacts worked in.
  void resolve(const Scene& before, const BallPassage& ball, Snapshot& after);

 private:
  void enable_only(const std::vector<BodyId>& wanted);
  [[nodiscard]] double load(const Scene& before, const Scene& after);
  void simulate(double fastest, const BallPassage& ball, Snapshot& after);
  void take_results(const Scene& before, Snapshot& after);
  void take_robot(BodyId id, const BodyState& before, BodyState& after);
  void take_ball(BodyId id, const Scene& before, Snapshot& after);
  void weigh_ball(BodyId id, const std::vector<Contact>& contacts);

  const World& world_;
  Proximity proximity_;
  std::unique_ptr<b2World> box2d_;
  std::vector<b2Body*> bodies_;  // by id
  std::vector<BodyId> enabled_;  // ascending
  std::vector<BodyId> touched_;
  bool ball_is_pinched_ = false;
};

}  // namespace omnipitch
