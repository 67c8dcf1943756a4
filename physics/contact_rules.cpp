#include "omnipitch/physics/contact_rules.h"

#include <utility>

namespace omnipitch {
namespace {

constexpr double robot_restitution = 0.1;
constexpr double robot_rebound_threshold = 0.5;  // m/s
constexpr double ball_rebound_threshold = 0.01;  // m/s
constexpr double goal_restitution = 0.1;         // goals are padded
constexpr double fastest_catch = 1e3;            // m/s; stands in for `unlimited` as a float

double closing_speed(b2Contact& contact) {
  b2WorldManifold manifold;
  contact.GetWorldManifold(&manifold);
  const b2Vec2 relative = contact.GetFixtureA()->GetBody()->GetLinearVelocity() -
                          contact.GetFixtureB()->GetBody()->GetLinearVelocity();
  return std::max(0.0, b2Dot(relative, manifold.normal) / units_per_metre);
}

Contact describe(Part a, Part b, double speed) {
  if (a.kind == Part::Kind::Wall) return {ContactKind::Wall, b.index, a.index, speed};
  return {ContactKind::Bodies, std::min(a.index, b.index), std::max(a.index, b.index), speed};
}

}  // namespace

void ContactRules::PreSolve(b2Contact* contact, const b2Manifold* /*old_manifold*/) {
  // Afterwards `mover` is never a wall, and it is the ball if either is.
  b2Fixture* mover = contact->GetFixtureB();
  b2Fixture* other = contact->GetFixtureA();
  const auto is_ball = [&](Part part) {
    return part.kind == Part::Kind::Hull && part.index == world_.ball;
  };
  if (part_of(*mover).kind == Part::Kind::Wall || is_ball(part_of(*other))) std::swap(mover, other);

  Rebound rebound{robot_restitution, robot_rebound_threshold};
  if (is_ball(part_of(*mover))) {
    const Vec2 position = to_metres(mover->GetBody()->GetPosition());
    if (ball_passes(position, part_of(*other), *other->GetBody())) {
      contact->SetEnabled(false);
      return;
    }
    rebound = ball_rebound(part_of(*other));
    after_.ball_path.push_back(position);
  }
  contact->SetRestitution(static_cast<float>(rebound.restitution));
  contact->SetRestitutionThreshold(to_units(rebound.threshold));
  after_.contacts.push_back(describe(part_of(*other), part_of(*mover), closing_speed(*contact)));
}

/// The ball passes over what is lower than it, and through the part of a hull that is cut away.
bool ContactRules::ball_passes(Vec2 ball_position, Part other, const b2Body& other_body) const {
  const double speed = length(ball_.start.velocity);
  const double travelled = distance(ball_.start.position, ball_position);
  const double elapsed = travelled < speed * world_.dt() ? travelled / speed : world_.dt();
  const double height = advance(ball_.start, world_.ball_spec, elapsed, ball_.floor).motion.height;
  if (other.kind == Part::Kind::Wall) return height >= world_.walls[other.index].height;

  const Body& body = world_.bodies[other.index];
  if (height >= body.height) return true;
  if (other.kind != Part::Kind::Hull || body.kind != BodyKind::Robot) return false;

  const std::optional<Kicker>& kicker = world_.spec_of(other.index).kicker;
  const Vec2 offset = to_metres(other_body.GetLocalPoint(to_units(ball_position)));
  return kicker && unit(offset).x > kicker->face_distance / body.radius;
}

ContactRules::Rebound ContactRules::ball_rebound(Part other) const {
  if (other.kind == Part::Kind::Front) {
    return {world_.spec_of(other.index).kicker.value_or(Kicker{}).restitution,
            std::clamp(ball_.catch_speeds[other.index], ball_rebound_threshold, fastest_catch)};
  }
  const bool is_goal =
      other.kind == Part::Kind::Wall && world_.walls[other.index].kind == WallKind::Goal;
  return {is_goal ? goal_restitution : world_.ball_spec.restitution, ball_rebound_threshold};
}

}  // namespace omnipitch
