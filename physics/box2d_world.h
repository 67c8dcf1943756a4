#pragma once

#include <vector>

#include <box2d/box2d.h>

#include "omnipitch/physics/proximity.h"

namespace omnipitch {

/// Box2D's tolerances suit things 0.1 to 10 units across; in metres the ball would sink 1 cm in.
inline constexpr double units_per_metre = 10.0;

inline float to_units(double metres) { return static_cast<float>(metres * units_per_metre); }
inline b2Vec2 to_units(Vec2 metres) { return {to_units(metres.x), to_units(metres.y)}; }
inline Vec2 to_metres(b2Vec2 units) { return Vec2{units.x, units.y} / units_per_metre; }

/// What a Box2D fixture stands for.
struct Part {
  enum class Kind : std::uint8_t {
    Hull,   // a body's full circle, or its footprint
    Front,  // a robot's flat front, which only the ball meets
    Wall,
  };
  Kind kind;
  std::uint32_t index;  // of the body or the wall
};

[[nodiscard]] Part part_of(b2Fixture& fixture);

/// How two things behave where they touch.
struct Surface {
  double restitution = 0.0;
  double rebound_threshold = 0.0;  // m/s of closing speed, below which nothing rebounds
  double friction = 0.0;
  double slip_kept = 0.0;  // m/s along Box2D's tangent, at which friction ends
};

void apply(const Surface& surface, b2Contact& contact);

/// A Box2D world with the walls, and with only those bodies that need it at the moment.
/// Box2D spends time on every body and shape that it has, and recycles the memory of old ones.
class Box2dWorld {
 public:
  explicit Box2dWorld(const World& world);

  [[nodiscard]] b2World& native() { return box2d_; }

  /// The bodies in it, ascending.
  [[nodiscard]] const std::vector<BodyId>& members() const { return members_; }
  [[nodiscard]] b2Body& body(BodyId id) const { return *bodies_[id]; }

  /// Leaves just these bodies in it, where `scene` has them.
  void set(const Encounters& encounters, const Scene& scene);

 private:
  void add_walls_near(const Disc& area);

  const World& world_;
  b2World box2d_{{0.0F, 0.0F}};
  std::vector<b2Body*> bodies_;  // by id; null for the others
  std::vector<BodyId> members_;
  b2Body* ground_ = nullptr;
  std::vector<bool> has_wall_;  // by index; of many walls, each comes in when a body first nears it
};

}  // namespace omnipitch
