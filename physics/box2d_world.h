#pragma once

#include <span>
#include <vector>

#include <box2d/box2d.h>

#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/physics/contact_forces.h"
#include "omnipitch/physics/island.h"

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

/// How a member of an island enters Box2D.
struct Entrant {
  Vec2 position;          // m
  Vec2 velocity;          // m/s
  double mass = 0.0;      // kg
  bool is_swept = false;  // its contacts are found along its path, and not only at the start
  // A disc that meets no ball has no friction. It neither needs a heading nor changes it.
  bool turns = false;
  double heading = 0.0;  // rad
  double omega = 0.0;    // rad/s
};

/// How often Box2D goes through the contacts.
struct Effort {
  int velocity_iterations = 0;
  int position_iterations = 0;  // at most
};

/// A Box2D world that solves one island at a time, and keeps nothing of it for the next.
///
/// Box2D's broad phase lists contacts in an order that depends on all earlier steps, which a saved
/// state could not hold. So this gives Box2D the island's pairs and their last forces directly, and
/// uses the same few bodies and shapes again and again.
class Box2dWorld {
 public:
  /// Since nothing carries over, all simulations on a thread share one, which stays in the cache.
  [[nodiscard]] static Box2dWorld& of_this_thread();

  /// Replaces what was in it, for steps of `seconds`. `entrants` is by member.
  void load(const World& world, const Island& island, std::span<const Entrant> entrants,
            double seconds);

  /// Has the solver start from these forces, but for those on a body that is `cold`.
  void warm_start(const ContactForces& forces, std::optional<BodyId> cold);
  /// Adds the forces that the last step found.
  void report(ContactForces& forces);

  void step(const Effort& effort, b2ContactListener& listener);

  [[nodiscard]] const b2Body& body(Island::Member member) const { return *slots_[member].body; }
  /// In m, in the field's frame.
  [[nodiscard]] Vec2 position_of(const b2Body& body) const {
    return origin_ + to_metres(body.GetPosition());
  }

 private:
  /// A body with the shapes that its occupants have needed.
  struct Slot {
    b2Body* body = nullptr;
    b2Fixture* circle = nullptr;
    std::vector<b2Fixture*> triangles;
    std::size_t sides = 0;   // the triangles that make the occupant's footprint; 0 if it is round
    bool has_front = false;  // the first triangle is the occupant's flat front
  };

  Box2dWorld();

  [[nodiscard]] b2ContactManager& contact_manager();
  template <class Shape>
  [[nodiscard]] b2Fixture* add_fixture(b2Body& body);
  void add_slot();
  void remove_contacts();

  void occupy(Slot& slot, const World& world, BodyId id, const Entrant& entrant);
  void shape_triangle(Slot& slot, std::size_t index, Part part, Vec2 right, Vec2 left, double skin);
  void shape_footprint(Slot& slot, BodyId id, std::span<const Vec2> corners);
  [[nodiscard]] b2Fixture& shape_wall(std::size_t index, const World& world, std::uint32_t wall);

  [[nodiscard]] static std::span<b2Fixture* const> hull_of(const Slot& slot);
  void pair(b2Fixture& one, b2Fixture& other);
  void pair_with_hull(b2Fixture& fixture, const Slot& slot);

  b2World box2d_{{0.0F, 0.0F}};
  float step_ = 0.0F;  // s
  Vec2 origin_;        // m; near the island, where floats are finest
  std::vector<Slot> slots_;
  std::size_t occupied_ = 0;
  b2Body* ground_ = nullptr;
  std::vector<b2Fixture*> edges_;
};

}  // namespace omnipitch
