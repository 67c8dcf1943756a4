#include "omnipitch/physics/box2d_world.h"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>

namespace omnipitch {
namespace {

constexpr unsigned kind_bits = 2;  // a fixture's user data holds the index above the kind

/// A shape that the broad phase believes to lie at the origin, wherever it is. So that phase never
/// has work, and never ends a contact that it was not asked about.
template <class Shape>
class Unindexed final : public Shape {
 public:
  b2Shape* Clone(b2BlockAllocator* allocator) const override {
    static_assert(sizeof(Unindexed) == sizeof(Shape), "Box2D frees it as a Shape");
    return new (allocator->Allocate(sizeof(Shape))) Unindexed(*this);
  }

  void ComputeAABB(b2AABB* bounds, const b2Transform& /*pose*/, int32 /*child*/) const override {
    bounds->lowerBound.SetZero();
    bounds->upperBound.SetZero();
  }
};

struct IgnorePairs {
  void AddPair(void* /*one*/, void* /*other*/) {}  // NOLINT(readability-identifier-naming)
};

/// Labels the fixture, and gives its shape to be changed.
template <class Shape>
Shape& reuse(b2Fixture& fixture, Part part) {
  fixture.GetUserData().pointer =
      (std::uintptr_t{part.index} << kind_bits) | static_cast<std::uintptr_t>(part.kind);
  return static_cast<Shape&>(*fixture.GetShape());
}

std::uint64_t key_of(b2Contact& contact) {
  return (std::uint64_t{contact.GetFixtureA()->GetUserData().pointer} << 32U) |
         contact.GetFixtureB()->GetUserData().pointer;
}

}  // namespace

Part part_of(b2Fixture& fixture) {
  const std::uintptr_t tag = fixture.GetUserData().pointer;
  return {.kind = static_cast<Part::Kind>(tag & ((1U << kind_bits) - 1)),
          .index = static_cast<std::uint32_t>(tag >> kind_bits)};
}

Box2dWorld& Box2dWorld::of_this_thread() {
  thread_local const std::unique_ptr<Box2dWorld> world(new Box2dWorld);
  return *world;
}

Box2dWorld::Box2dWorld() {
  box2d_.SetAllowSleeping(false);
  box2d_.SetAutoClearForces(false);
  const b2BodyDef fixed;
  ground_ = box2d_.CreateBody(&fixed);
  add_slot();
  add_slot();

  // Box2D fills a global table at its first contact, which two threads must not both do.
  static std::once_flag first_contact;
  std::call_once(first_contact, [&] { pair(*slots_[0].circle, *slots_[1].circle); });
}

void Box2dWorld::load(const World& world, const Island& island, std::span<const Entrant> entrants,
                      double seconds) {
  remove_contacts();
  if (step_ != static_cast<float>(seconds)) {
    step_ = static_cast<float>(seconds);
    box2d_.Step(step_, 0, 0);  // Box2D scales the forces by this step's length over the last one's
  }
  while (slots_.size() < entrants.size()) add_slot();
  for (std::size_t i = entrants.size(); i < occupied_; ++i) slots_[i].body->SetAwake(false);
  occupied_ = entrants.size();

  box2d_.SetContinuousPhysics(!island.walls.empty() ||
                              std::ranges::any_of(entrants, &Entrant::is_swept));
  origin_ = entrants.front().position;
  for (std::size_t i = 0; i < occupied_; ++i)
    occupy(slots_[i], world, island.bodies[i], entrants[i]);

  // Box2D lists its contacts newest first.
  for (std::size_t i = island.pairs.size(); i-- > 0;) {
    const auto [first, second] = island.pairs[i];
    const Slot& one = slots_[first];
    const Slot& other = slots_[second];
    for (b2Fixture* part : hull_of(one)) pair_with_hull(*part, other);
    if (island.bodies[second] == world.ball && one.has_front)
      pair(*one.triangles[0], *other.circle);
    if (island.bodies[first] == world.ball && other.has_front)
      pair(*other.triangles[0], *one.circle);
  }
  for (std::size_t i = 0; i < island.walls.size(); ++i) {
    pair_with_hull(shape_wall(i, world, island.walls[i].wall), slots_[island.walls[i].member]);
  }
}

void Box2dWorld::warm_start(const ContactForces& forces, std::optional<BodyId> cold) {
  const auto is_cold = [&](Part part) {
    return part.kind == Part::Kind::Hull && part.index == cold;
  };
  for (b2Contact* contact = box2d_.GetContactList(); contact != nullptr;
       contact = contact->GetNext()) {
    const ContactForces::Force* force = forces.find(key_of(*contact));
    if (force == nullptr) continue;
    if (is_cold(part_of(*contact->GetFixtureA())) || is_cold(part_of(*contact->GetFixtureB())))
      continue;

    b2Manifold& manifold = *contact->GetManifold();
    manifold.pointCount = 1;
    manifold.points[0].id.key = force->feature;
    manifold.points[0].normalImpulse = force->normal * step_;
    manifold.points[0].tangentImpulse = force->tangent * step_;
  }
}

/// A footprint is several shapes that share one label, so only contacts of discs are kept.
void Box2dWorld::report(ContactForces& forces) {
  const auto is_footprint = [](b2Fixture& fixture) {
    return fixture.GetType() == b2Shape::e_polygon && part_of(fixture).kind == Part::Kind::Hull;
  };
  for (b2Contact* contact = box2d_.GetContactList(); contact != nullptr;
       contact = contact->GetNext()) {
    if (!contact->IsTouching() || !contact->IsEnabled()) continue;
    if (is_footprint(*contact->GetFixtureA()) || is_footprint(*contact->GetFixtureB())) continue;
    const b2ManifoldPoint& point = contact->GetManifold()->points[0];
    forces.add({.pair = key_of(*contact),
                .feature = point.id.key,
                .normal = point.normalImpulse / step_,
                .tangent = point.tangentImpulse / step_});
  }
}

void Box2dWorld::step(const Effort& effort, b2ContactListener& listener) {
  box2d_.SetContactListener(&listener);
  box2d_.Step(step_, effort.velocity_iterations, effort.position_iterations);
  box2d_.SetContactListener(nullptr);
}

b2ContactManager& Box2dWorld::contact_manager() {
  return const_cast<b2ContactManager&>(box2d_.GetContactManager());
}

template <class Shape>
b2Fixture* Box2dWorld::add_fixture(b2Body& body) {
  const Unindexed<Shape> shape;
  b2Fixture* fixture = body.CreateFixture(&shape, 0.0F);
  IgnorePairs ignore;
  contact_manager().m_broadPhase.UpdatePairs(&ignore);
  return fixture;
}

void Box2dWorld::add_slot() {
  b2BodyDef definition;
  definition.type = b2_dynamicBody;
  b2Body* body = box2d_.CreateBody(&definition);
  slots_.push_back({.body = body, .circle = add_fixture<b2CircleShape>(*body)});
  occupied_ = slots_.size();  // it is awake
}

void Box2dWorld::remove_contacts() {
  b2ContactManager& manager = contact_manager();
  while (manager.m_contactList != nullptr) manager.Destroy(manager.m_contactList);
}

void Box2dWorld::occupy(Slot& slot, const World& world, BodyId id, const Entrant& entrant) {
  const Body& info = world.bodies[id];
  reuse<b2CircleShape>(*slot.circle, {Part::Kind::Hull, id}).m_radius = to_units(info.radius);
  slot.sides = 0;
  slot.has_front = false;

  b2MassData mass{.mass = static_cast<float>(entrant.mass), .center = {0.0F, 0.0F}, .I = 0.0F};
  if (entrant.turns) {
    const RobotSpec& spec = world.spec_of(id);
    mass.I = static_cast<float>(spec.inertia * square(units_per_metre));
    shape_footprint(slot, id, spec.footprint);
    if (spec.kicker) {
      const double ahead = spec.kicker->face_distance;
      const double aside = std::sqrt(square(spec.radius) - square(ahead));
      shape_triangle(slot, 0, {Part::Kind::Front, id}, {ahead, -aside}, {ahead, aside}, 0.0);
      slot.has_front = true;
    }
  }

  b2Body& body = *slot.body;
  if (body.GetMass() != mass.mass || body.GetInertia() != mass.I) body.SetMassData(&mass);
  body.SetTransform(to_units(entrant.position - origin_), static_cast<float>(entrant.heading));
  body.SetLinearVelocity(to_units(entrant.velocity));
  body.SetAngularVelocity(static_cast<float>(entrant.omega));
  body.SetBullet(entrant.is_swept);
  body.SetAwake(true);
}

/// The triangle between the body's centre and two corners, with a rounded skin of that many metres.
/// `b2PolygonShape::Set` would weld a short side away, and then refuse it.
void Box2dWorld::shape_triangle(Slot& slot, std::size_t index, Part part, Vec2 right, Vec2 left,
                                double skin) {
  if (index == slot.triangles.size()) {
    slot.triangles.push_back(add_fixture<b2PolygonShape>(*slot.body));
  }
  auto& triangle = reuse<b2PolygonShape>(*slot.triangles[index], part);
  const std::array points{b2Vec2{0.0F, 0.0F}, to_units(right), to_units(left)};
  triangle.m_count = points.size();
  for (std::size_t k = 0; k < points.size(); ++k) {
    triangle.m_vertices[k] = points[k];
    triangle.m_normals[k] = b2Cross(points[(k + 1) % points.size()] - points[k], 1.0F);
    triangle.m_normals[k].Normalize();
  }
  triangle.m_centroid = (1.0F / 3) * (points[1] + points[2]);
  triangle.m_radius = to_units(skin);
}

/// Box2D needs a rounded skin to find where polygons touch, so the corners move in by as much.
/// It takes few corners to a polygon, so there is one triangle for each side.
void Box2dWorld::shape_footprint(Slot& slot, BodyId id, std::span<const Vec2> corners) {
  constexpr double skin = 0.002;  // m
  const std::size_t count = corners.size();
  const auto inner_corner = [&](std::size_t i) {
    const Vec2 corner = corners[i % count];
    const Vec2 before = left_of(unit(corner - corners[(i + count - 1) % count]));
    const Vec2 after = left_of(unit(corners[(i + 1) % count] - corner));
    return corner + (before + after) * (skin / (1 + dot(before, after)));
  };
  for (std::size_t i = 0; i < count; ++i) {
    shape_triangle(slot, i, {Part::Kind::Hull, id}, inner_corner(i), inner_corner(i + 1), skin);
  }
  slot.sides = count;
}

b2Fixture& Box2dWorld::shape_wall(std::size_t index, const World& world, std::uint32_t wall) {
  if (index == edges_.size()) edges_.push_back(add_fixture<b2EdgeShape>(*ground_));
  const Segment& line = world.walls[wall].line;
  auto& edge = reuse<b2EdgeShape>(*edges_[index], {Part::Kind::Wall, wall});
  edge.SetTwoSided(to_units(line.from - origin_), to_units(line.to - origin_));
  edge.m_radius = to_units(world.walls[wall].thickness / 2);
  return *edges_[index];
}

std::span<b2Fixture* const> Box2dWorld::hull_of(const Slot& slot) {
  if (slot.sides == 0) return {&slot.circle, 1};
  return std::span(slot.triangles).first(slot.sides);
}

void Box2dWorld::pair(b2Fixture& one, b2Fixture& other) {
  b2FixtureProxy first{.fixture = &one, .childIndex = 0};
  b2FixtureProxy second{.fixture = &other, .childIndex = 0};
  contact_manager().AddPair(&first, &second);
}

void Box2dWorld::pair_with_hull(b2Fixture& fixture, const Slot& slot) {
  for (b2Fixture* part : hull_of(slot)) pair(fixture, *part);
}

}  // namespace omnipitch
