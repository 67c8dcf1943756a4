#pragma once

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/box2d_bodies.h"

namespace omnipitch {

/// For one tick: decides which of Box2D's contacts are real and how they rebound, and lists them.
class ContactRules final : public b2ContactListener {
 public:
  /// Appends to the contacts and the ball's path in `after`.
  ContactRules(const World& world, const BallPassage& ball, Snapshot& after)
      : world_(world), ball_(ball), after_(after) {}

  void PreSolve(b2Contact* contact, const b2Manifold* old_manifold) override;

 private:
  struct Rebound {
    double restitution;
    double threshold;  // m/s of closing speed, below which nothing rebounds
  };

  [[nodiscard]] bool ball_passes(Vec2 ball_position, Part other, const b2Body& other_body) const;
  [[nodiscard]] Rebound ball_rebound(Part other) const;

  const World& world_;
  const BallPassage& ball_;
  Snapshot& after_;
};

}  // namespace omnipitch
