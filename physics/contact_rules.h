#pragma once

#include <array>

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/box2d_world.h"

namespace omnipitch {

/// For one step of Box2D: decides which of its contacts are real and how they behave, and lists
/// them.
class ContactRules final : public b2ContactListener {
 public:
  /// Appends to the contacts and the ball's path in `after`.
  ContactRules(const World& world, const BallPassage& ball, Snapshot& after)
      : world_(world), ball_(ball), after_(after) {}

  void PreSolve(b2Contact* contact, const b2Manifold* old_manifold) override;

 private:
  struct BallTouch {
    b2Contact* contact = nullptr;
    b2Vec2 normal{};  // towards the ball
  };

  [[nodiscard]] double ball_height_at(Vec2 position) const;
  [[nodiscard]] std::optional<Surface> surface_for_ball(Vec2 position, Vec2 impact,
                                                        b2Fixture& other) const;
  void note_ball_touch(Vec2 position, const BallTouch& touch);

  const World& world_;
  const BallPassage& ball_;
  Snapshot& after_;
  std::array<BallTouch, 8> ball_touches_;  // at the last point of its path
  std::size_t ball_touch_count_ = 0;
};

}  // namespace omnipitch
