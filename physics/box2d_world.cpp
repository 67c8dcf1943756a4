#include "omnipitch/physics/box2d_world.h"

#include <algorithm>
#include <utility>

namespace omnipitch {
namespace {

constexpr unsigned kind_bits = 2;  // a fixture's user data holds the index above the kind

constexpr std::uint16_t ordinary_category = 1;
constexpr std::uint16_t ball_category = 2;

void attach(b2Body& body, const b2Shape& shape, Part part, const b2Filter& filter = {}) {
  b2FixtureDef fixture;
  fixture.shape = &shape;
  fixture.filter = filter;
  fixture.userData.pointer =
      (std::uintptr_t{part.index} << kind_bits) | static_cast<std::uintptr_t>(part.kind);
  body.CreateFixture(&fixture);
}

void add_wall(b2Body& ground, const Wall& wall, std::uint32_t index) {
  b2EdgeShape edge;
  edge.SetTwoSided(to_units(wall.line.from), to_units(wall.line.to));
  edge.m_radius = to_units(wall.thickness / 2);
  attach(ground, edge, {Part::Kind::Wall, index});
}

/// Box2D needs a rounded skin to find where polygons touch, so the corners move in by as much.
/// It takes few corners to a polygon, so there is one triangle for each side.
void add_footprint(b2Body& body, BodyId id, std::span<const Vec2> corners, const b2Filter& filter) {
  constexpr double skin = 0.002;  // m
  const std::size_t count = corners.size();
  const auto inner_corner = [&](std::size_t i) {
    const Vec2 corner = corners[i % count];
    const Vec2 before = left_of(unit(corner - corners[(i + count - 1) % count]));
    const Vec2 after = left_of(unit(corners[(i + 1) % count] - corner));
    return to_units(corner + (before + after) * (skin / (1 + dot(before, after))));
  };

  for (std::size_t i = 0; i < count; ++i) {
    // `b2PolygonShape::Set` would weld a short side away, and then refuse the triangle.
    b2PolygonShape triangle;
    const std::array points{b2Vec2{0.0F, 0.0F}, inner_corner(i), inner_corner(i + 1)};
    triangle.m_count = points.size();
    for (std::size_t k = 0; k < points.size(); ++k) {
      triangle.m_vertices[k] = points[k];
      triangle.m_normals[k] = b2Cross(points[(k + 1) % points.size()] - points[k], 1.0F);
      triangle.m_normals[k].Normalize();
    }
    triangle.m_centroid = (1.0F / 3) * (points[1] + points[2]);
    triangle.m_radius = to_units(skin);
    attach(body, triangle, {Part::Kind::Hull, id}, filter);
  }
}

/// The triangle between the centre and the two ends of the flat front.
void add_front(b2Body& body, BodyId id, double radius, double face_distance) {
  const double half_chord = std::sqrt(square(radius) - square(face_distance));
  const std::array corners{b2Vec2{0.0F, 0.0F}, to_units(Vec2{face_distance, -half_chord}),
                           to_units(Vec2{face_distance, half_chord})};
  b2PolygonShape wedge;
  wedge.Set(corners.data(), corners.size());
  wedge.m_radius = 0.0F;

  b2Filter only_the_ball;
  only_the_ball.maskBits = ball_category;
  attach(body, wedge, {Part::Kind::Front, id}, only_the_ball);
}

/// The fixtures have no density, so that their shapes cannot shift the centre of mass.
void set_mass(b2Body& body, double mass, double inertia) {
  const b2MassData data{.mass = static_cast<float>(mass),
                        .center = {0.0F, 0.0F},
                        .I = static_cast<float>(inertia * square(units_per_metre))};
  body.SetMassData(&data);
}

b2Body* add_body(b2World& box2d, const World& world, BodyId id, Vec2 position) {
  const Body& info = world.bodies[id];
  b2BodyDef definition;
  definition.type = info.kind == BodyKind::Obstacle ? b2_kinematicBody : b2_dynamicBody;
  definition.bullet = true;  // two robots at 3 m/s would otherwise overlap by 10 cm before touching
  definition.allowSleep = false;
  definition.position = to_units(position);
  b2Body* body = box2d.CreateBody(&definition);

  b2CircleShape hull;
  hull.m_radius = to_units(info.radius);
  b2Filter filter;
  filter.categoryBits = info.kind == BodyKind::Ball ? ball_category : ordinary_category;
  const std::span<const Vec2> corners = world.hull_of(id, position, 0.0).corners;
  if (corners.empty()) attach(*body, hull, {Part::Kind::Hull, id}, filter);
  add_footprint(*body, id, corners, filter);

  if (info.kind == BodyKind::Ball) set_mass(*body, world.ball_spec.mass, 0.0);
  if (info.kind == BodyKind::Robot)
    set_mass(*body, world.spec_of(id).mass, world.spec_of(id).inertia);
  return body;
}

/// The order in which walls enter Box2D shows in the last bits of a contact. Version 0.1 added
/// them all at the start, so the worlds that it could log still do.
bool adds_walls_late(const World& world) {
  constexpr std::size_t most_released_walls = 10'010;  // with the boundary and the goals
  return world.map || world.walls.size() > most_released_walls;
}

/// It has a flat front or a footprint.
bool has_heading(const b2Body& body) { return body.GetFixtureList()->GetNext() != nullptr; }

}  // namespace

Part part_of(b2Fixture& fixture) {
  const std::uintptr_t tag = fixture.GetUserData().pointer;
  return {.kind = static_cast<Part::Kind>(tag & ((1U << kind_bits) - 1)),
          .index = static_cast<std::uint32_t>(tag >> kind_bits)};
}

void apply(const Surface& surface, b2Contact& contact) {
  contact.SetRestitution(static_cast<float>(surface.restitution));
  contact.SetRestitutionThreshold(to_units(surface.rebound_threshold));
  contact.SetFriction(static_cast<float>(surface.friction));
  contact.SetTangentSpeed(to_units(surface.slip_kept));
}

Box2dWorld::Box2dWorld(const World& world) : world_(world), bodies_(world.bodies.size()) {
  const b2BodyDef fixed;
  ground_ = box2d_.CreateBody(&fixed);
  if (adds_walls_late(world)) {
    has_wall_.resize(world.walls.size());
  } else {
    for (std::uint32_t i = 0; i < world.walls.size(); ++i) add_wall(*ground_, world.walls[i], i);
  }
  members_.reserve(world.bodies.size());
}

void Box2dWorld::add_walls_near(const Disc& area) {
  world_.for_each_wall_near(area.centre, area.radius, [&](const Wall& wall) {
    const auto index = static_cast<std::uint32_t>(&wall - world_.walls.data());
    if (has_wall_[index]) return;
    has_wall_[index] = true;
    add_wall(*ground_, wall, index);
  });
}

void Box2dWorld::set(const Encounters& encounters, const Scene& scene) {
  for (const BodyId id : members_) {
    if (std::ranges::binary_search(encounters.bodies, id)) continue;
    box2d_.DestroyBody(std::exchange(bodies_[id], nullptr));
  }
  members_ = encounters.bodies;
  if (adds_walls_late(world_)) {
    for (const Disc& reach : encounters.reaches) add_walls_near(reach);
  }
  for (const BodyId id : members_) {
    if (bodies_[id] == nullptr)
      bodies_[id] = add_body(box2d_, world_, id, scene.bodies[id].position);
  }

  for (const BodyId id : encounters.near_ball) {
    if (world_.bodies[id].kind != BodyKind::Robot || has_heading(body(id))) continue;
    const RobotSpec& spec = world_.spec_of(id);
    if (spec.kicker) add_front(body(id), id, spec.radius, spec.kicker->face_distance);
  }

  // Moving a body is dear. One that stays in contact is in place already, and a disc has no
  // heading.
  for (const BodyId id : members_) {
    const BodyState& state = scene.bodies[id];
    if (has_heading(body(id)) || body(id).GetPosition() != to_units(state.position)) {
      body(id).SetTransform(to_units(state.position), static_cast<float>(state.heading));
    }
  }
}

}  // namespace omnipitch
