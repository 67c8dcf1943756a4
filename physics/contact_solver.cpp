#include "omnipitch/physics/contact_solver.h"

#include <algorithm>
#include <tuple>

#include "omnipitch/physics/box2d_bodies.h"
#include "omnipitch/physics/contact_rules.h"
#include "omnipitch/physics/wall_guard.h"

namespace omnipitch {
namespace {

constexpr int velocity_iterations = 8;
constexpr int position_iterations = 3;
constexpr double longest_stride =
    0.95 * b2_maxTranslation / units_per_metre;  // m; Box2D clips more
constexpr double most_substeps = 64;
constexpr double pinched_ball_mass = 2.0;  // kg; a ball 50 times lighter cannot hold a robot back
constexpr double least_blow = 0.001;       // m/s; a smaller change of velocity is rounding

bool is_collision(const Contact& contact) {
  return contact.kind == ContactKind::Bodies || contact.kind == ContactKind::Wall;
}

/// Leaves one entry for each pair, with its highest closing speed.
void merge_repeats(std::vector<Contact>& contacts) {
  const auto pair = [](const Contact& c) { return std::tuple(c.kind, c.body, c.other); };
  std::ranges::sort(contacts, {},
                    [&](const Contact& c) { return std::pair(pair(c), -c.closing_speed); });
  contacts.erase(std::ranges::unique(contacts, {}, pair).begin(), contacts.end());
}

}  // namespace

ContactSolver::ContactSolver(const World& world)
    : world_(world),
      proximity_(world),
      box2d_(std::make_unique<b2World>(b2Vec2{0.0F, 0.0F})),
      bodies_(populate(*box2d_, world)) {}

ContactSolver::~ContactSolver() = default;

void ContactSolver::resolve(const Scene& before, const BallPassage& ball, Snapshot& after) {
  const std::optional<BodyId> ball_id =
      world_.ball && before.bodies[*world_.ball].present ? world_.ball : std::nullopt;
  if (ball_id) after.ball_path.push_back(ball.start.position);

  enable_only(proximity_.at_risk(before, after.scene));
  if (!enabled_.empty()) {
    simulate(load(before, after.scene), ball, after);
    merge_repeats(after.contacts);
    take_results(before, after);
  }

  if (ball_id) {
    after.ball_path.push_back(after.scene.bodies[*ball_id].position);
    weigh_ball(*ball_id, after.contacts);
  }
}

void ContactSolver::enable_only(const std::vector<BodyId>& wanted) {
  for (const BodyId id : enabled_) {
    if (!std::ranges::binary_search(wanted, id)) bodies_[id]->SetEnabled(false);
  }
  enabled_ = wanted;
}

/// Hands the enabled bodies' motion to Box2D and returns the highest speed among them.
double ContactSolver::load(const Scene& before, const Scene& after) {
  double fastest = 0.0;
  for (const BodyId id : enabled_) {
    const BodyState& from = before.bodies[id];
    const BodyState& to = after.bodies[id];
    // A robot's drive goes on from the velocity that comes back. The others must cover their path.
    const bool is_robot = world_.bodies[id].kind == BodyKind::Robot;
    const Vec2 velocity = is_robot ? to.velocity : (to.position - from.position) * world_.tick_rate;
    fastest = std::max(fastest, length(velocity));

    b2Body& body = *bodies_[id];
    body.SetTransform(to_units(from.position), static_cast<float>(from.heading));
    body.SetEnabled(true);
    body.SetLinearVelocity(to_units(velocity));
    body.SetAngularVelocity(static_cast<float>(to.omega));
  }
  return fastest;
}

void ContactSolver::simulate(double fastest, const BallPassage& ball, Snapshot& after) {
  ContactRules rules(world_, ball, after);
  box2d_->SetContactListener(&rules);
  const double substeps =
      std::clamp(std::ceil(fastest * world_.dt() / longest_stride), 1.0, most_substeps);
  for (int substep = 0; substep < static_cast<int>(substeps); ++substep) {
    box2d_->Step(static_cast<float>(world_.dt() / substeps), velocity_iterations,
                 position_iterations);
  }
  box2d_->SetContactListener(nullptr);
}

void ContactSolver::take_results(const Scene& before, Snapshot& after) {
  touched_.clear();
  for (const Contact& contact : after.contacts) {
    if (is_collision(contact)) touched_.push_back(contact.body);
    if (contact.kind == ContactKind::Bodies) touched_.push_back(contact.other);
  }
  std::ranges::sort(touched_);
  touched_.erase(std::ranges::unique(touched_).begin(), touched_.end());

  for (const BodyId id : touched_) {
    const BodyKind kind = world_.bodies[id].kind;
    if (kind == BodyKind::Robot) take_robot(id, before.bodies[id], after.scene.bodies[id]);
    if (kind == BodyKind::Ball) take_ball(id, before, after);
  }
}

void ContactSolver::take_robot(BodyId id, const BodyState& before, BodyState& after) {
  const b2Body& body = *bodies_[id];
  after.position = to_metres(body.GetPosition());
  after.velocity = to_metres(body.GetLinearVelocity());
  after.omega = body.GetAngularVelocity();
  keep_out_of_walls(world_.walls, world_.bodies[id].radius, 0.0, {&before.position, 1}, after);
}

void ContactSolver::take_ball(BodyId id, const Scene& before, Snapshot& after) {
  Scene& scene = after.scene;
  BodyState& ball = scene.bodies[id];
  const Vec2 mean_velocity = (ball.position - before.bodies[id].position) * world_.tick_rate;
  const Vec2 new_velocity = to_metres(bodies_[id]->GetLinearVelocity());

  ball.position = to_metres(bodies_[id]->GetPosition());
  if (distance(mean_velocity, new_velocity) > least_blow) {
    const double friction_loss = std::max(0.0, length(mean_velocity) - length(ball.velocity));
    ball.velocity = at_most(new_velocity, std::max(0.0, length(new_velocity) - friction_loss));
    scene.ball_motion = struck(scene.ball(id), world_.ball_spec).motion;
  }
  const double underside = std::max(before.ball_motion.height, scene.ball_motion.height);
  keep_out_of_walls(world_.walls, world_.ball_spec.radius, underside, after.ball_path, ball);
}

/// A ball caught between two things is made heavy while that lasts, so that they do not sink in.
void ContactSolver::weigh_ball(BodyId id, const std::vector<Contact>& contacts) {
  const auto presses_ball = [&](const Contact& contact) {
    const bool has_ball =
        contact.body == id || (contact.kind == ContactKind::Bodies && contact.other == id);
    return is_collision(contact) && has_ball;
  };
  const bool pinched = std::ranges::count_if(contacts, presses_ball) >= 2;
  if (pinched == ball_is_pinched_) return;
  ball_is_pinched_ = pinched;
  set_mass(*bodies_[id],
           pinched ? std::max(pinched_ball_mass, world_.ball_spec.mass) : world_.ball_spec.mass,
           0.0);
}

}  // namespace omnipitch
