#include "omnipitch/physics/contact_rules.h"

#include <utility>

#include "omnipitch/physics/pinch.h"

namespace omnipitch {
namespace {

constexpr double slowest_rebound = 0.01;  // m/s
constexpr double fastest_catch = 1e3;     // m/s; stands in for `unlimited` as a float
constexpr double front_friction = 0.25;
constexpr double catching_friction = 1.0;
constexpr double rebound_friction = 1.0;  // the most that acts, so a graze loses little slip
constexpr double least_blow_speed = 0.1;  // m/s; a slower contact is a push

constexpr Surface robot_cover{.restitution = 0.1, .rebound_threshold = 0.5};

// A rebound from both sides at once would throw the robots apart. Without friction the ball would
// shoot out of a narrow gap at many times their speed.
constexpr Surface pinching{.friction = 0.3};

constexpr double same_place = 1e-4;  // m, well above the rounding to Box2D's floats

void apply(const Surface& surface, b2Contact& contact) {
  contact.SetRestitution(static_cast<float>(surface.restitution));
  contact.SetRestitutionThreshold(to_units(surface.rebound_threshold));
  contact.SetFriction(static_cast<float>(surface.friction));
  contact.SetTangentSpeed(to_units(surface.slip_kept));
}

/// From fixture A towards fixture B.
b2Vec2 normal_of(const b2Contact& contact) {
  const b2Fixture& first = *contact.GetFixtureA();
  if (first.GetType() == b2Shape::e_circle) {  // then both are
    b2Vec2 apart = contact.GetFixtureB()->GetBody()->GetPosition() - first.GetBody()->GetPosition();
    apart.Normalize();
    return apart;
  }
  b2WorldManifold manifold;
  contact.GetWorldManifold(&manifold);
  return manifold.normal;
}

/// Box2D makes a wall the first of the two.
Contact describe(Part a, Part b, double speed) {
  if (a.kind == Part::Kind::Wall) return {ContactKind::Wall, b.index, a.index, speed};
  return {ContactKind::Bodies, std::min(a.index, b.index), std::max(a.index, b.index), speed};
}

/// A surface from which the ball rebounds, losing that share of its speed along it.
Surface rebounding(double restitution, double slip_loss, Vec2 impact, double friction = 0.0) {
  if (slip_loss == 0.0 || impact.x < least_blow_speed) {
    return {.restitution = restitution, .rebound_threshold = slowest_rebound, .friction = friction};
  }
  return {.restitution = restitution,
          .rebound_threshold = slowest_rebound,
          .friction = rebound_friction,
          .slip_kept = (1 - slip_loss) * impact.y};
}

/// The closing speed, and the slip along Box2D's tangent, in m/s.
Vec2 impact_of(const b2Contact& contact, const b2WorldManifold& manifold) {
  const auto velocity_of = [&](const b2Fixture* fixture) {
    return fixture->GetBody()->GetLinearVelocityFromWorldPoint(manifold.points[0]);
  };
  const b2Vec2 relative = velocity_of(contact.GetFixtureB()) - velocity_of(contact.GetFixtureA());
  return to_metres({-b2Dot(relative, manifold.normal), b2Cross(relative, manifold.normal)});
}

}  // namespace

void ContactRules::PreSolve(b2Contact* contact, const b2Manifold* /*old_manifold*/) {
  const Part first = part_of(*contact->GetFixtureA());
  const Part second = part_of(*contact->GetFixtureB());
  const auto is_ball = [&](Part part) {
    return part.kind == Part::Kind::Hull && part.index == world_.ball;
  };
  // A robot does not rebound from a person.
  const auto is_walker = [&](Part part) {
    return part.kind == Part::Kind::Hull && world_.bodies[part.index].comes_and_goes;
  };

  const b2Vec2 normal = normal_of(*contact);
  if (is_ball(first) || is_ball(second)) {
    if (!let_ball_touch(*contact, is_ball(second))) return contact->SetEnabled(false);
  } else {
    apply(is_walker(first) || is_walker(second) ? Surface{} : robot_cover, *contact);
  }

  const b2Vec2 approach = contact->GetFixtureA()->GetBody()->GetLinearVelocity() -
                          contact->GetFixtureB()->GetBody()->GetLinearVelocity();
  const double closing_speed = std::max(0.0, b2Dot(approach, normal) / units_per_metre);
  after_.contacts.push_back(describe(first, second, closing_speed));
}

/// Gives the contact its surface, unless the ball passes there. It is fixture B or else A.
bool ContactRules::let_ball_touch(b2Contact& contact, bool is_second) {
  b2WorldManifold manifold;
  contact.GetWorldManifold(&manifold);
  const b2Body& ball = *(is_second ? contact.GetFixtureB() : contact.GetFixtureA())->GetBody();
  b2Fixture& other = *(is_second ? contact.GetFixtureA() : contact.GetFixtureB());

  const std::optional<Surface> surface =
      surface_for_ball(ball, impact_of(contact, manifold), other);
  if (!surface) return false;
  apply(is_wedged_ ? pinching : *surface, contact);
  note_ball_touch(box2d_.position_of(ball),
                  {&contact, is_second ? manifold.normal : -manifold.normal});
  return true;
}

/// Box2D does not tell the time of a contact, but the distance that the ball has come does.
double ContactRules::ball_height_at(Vec2 position) const {
  const double speed = length(ball_.start().velocity);
  const double travelled = distance(ball_.start().position, position);
  const double elapsed = travelled < speed * world_.dt() ? travelled / speed : world_.dt();
  return ball_.height_after(elapsed);
}

/// Nothing where the ball passes: over what is lower, and through the cut-away part of a hull.
std::optional<Surface> ContactRules::surface_for_ball(const b2Body& ball, Vec2 impact,
                                                      b2Fixture& other) const {
  const Part part = part_of(other);
  const double height = ball_height_at(box2d_.position_of(ball));
  const BallSpec& spec = world_.ball_spec;
  if (part.kind == Part::Kind::Wall) {
    const Wall& wall = world_.walls[part.index];
    if (height >= wall.height) return std::nullopt;
    return rebounding(wall.kind == WallKind::Goal ? spec.goal_restitution : spec.restitution,
                      spec.slip_loss, impact);
  }

  const Body& body = world_.bodies[part.index];
  if (height >= body.height) return std::nullopt;
  const bool is_slow = spec.slow_speed > 0.0 && impact.x < spec.slow_speed;
  const Surface hard =
      rebounding(is_slow ? spec.slow_restitution : spec.restitution, spec.slip_loss, impact);
  if (body.kind != BodyKind::Robot || !world_.spec_of(part.index).kicker) return hard;

  const Kicker& kicker = *world_.spec_of(part.index).kicker;
  const Vec2 offset = to_metres(other.GetBody()->GetLocalPoint(ball.GetPosition()));
  if (part.kind == Part::Kind::Hull) {
    if (unit(offset).x > kicker.face_distance / body.radius) return std::nullopt;
    return hard;
  }

  const double catch_speed = std::min(ball_.catch_speed(part.index), fastest_catch);
  const bool catches = catch_speed > 0.0 && in_line_with_kicker(kicker, spec, offset, height);
  if (!catches) return rebounding(kicker.restitution, kicker.slip_loss, impact, front_friction);
  return Surface{.restitution = kicker.restitution,
                 .rebound_threshold = catch_speed,
                 .friction = catching_friction};
}

/// Extends the ball's path, and finds out whether it is pinched there.
void ContactRules::note_ball_touch(Vec2 position, const BallTouch& touch) {
  if (distance(position, after_.ball_path.back()) > same_place) {
    after_.ball_path.push_back(position);
    ball_touch_count_ = 0;
  }
  for (const BallTouch& earlier : std::span(ball_touches_).first(ball_touch_count_)) {
    if (!are_opposed({earlier.normal.x, earlier.normal.y}, {touch.normal.x, touch.normal.y}))
      continue;
    apply(pinching, *earlier.contact);
    apply(pinching, *touch.contact);
  }
  if (ball_touch_count_ < ball_touches_.size()) ball_touches_[ball_touch_count_++] = touch;
}

}  // namespace omnipitch
