#pragma once

#include <array>

#include "omnipitch/physics/ball_handling.h"
#include "omnipitch/physics/box2d_world.h"

namespace omnipitch {

/// How two things behave where they touch.
struct Surface {
  double restitution = 0.0;
  double rebound_threshold = 0.0;  // m/s of closing speed, below which nothing rebounds
  double friction = 0.0;
  double slip_kept = 0.0;  // m/s along Box2D's tangent, at which friction ends
};

/// For one step of Box2D: decides which of its contacts are real and how they behave, and lists
/// them.
class ContactRules final : public b2ContactListener {
 public:
  /// Appends to the contacts and the ball's path in `after`. For `is_wedged`, see `Pinch`.
  ContactRules(const World& world, const Box2dWorld& box2d, const BallHandling& ball,
               bool is_wedged, Snapshot& after)
      : world_(world), box2d_(box2d), ball_(ball), is_wedged_(is_wedged), after_(after) {}

  void PreSolve(b2Contact* contact, const b2Manifold* old_manifold) override;

 private:
  struct BallTouch {
    b2Contact* contact;
    b2Vec2 normal;  // towards the ball
  };

  [[nodiscard]] bool let_ball_touch(b2Contact& contact, bool is_second);
  [[nodiscard]] double ball_height_at(Vec2 position) const;
  [[nodiscard]] std::optional<Surface> surface_for_ball(const b2Body& ball, Vec2 impact,
                                                        b2Fixture& other) const;
  void note_ball_touch(Vec2 position, const BallTouch& touch);

  const World& world_;
  const Box2dWorld& box2d_;
  const BallHandling& ball_;
  bool is_wedged_;
  Snapshot& after_;
  std::array<BallTouch, 8> ball_touches_{};  // at the last point of its path
  std::size_t ball_touch_count_ = 0;
};

}  // namespace omnipitch
