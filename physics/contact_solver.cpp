#include "omnipitch/physics/contact_solver.h"

#include <algorithm>
#include <tuple>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/physics/box2d_world.h"
#include "omnipitch/physics/contact_rules.h"
#include "omnipitch/physics/wall_guard.h"

namespace omnipitch {
namespace {

constexpr int velocity_iterations = 8;
constexpr int position_iterations = 3;
// Each iteration passes only about 2% of a robot's momentum through a ball 50 times lighter.
constexpr int pinch_iterations = 100;

// Box2D slows a body that would go or turn further in one step.
constexpr double longest_stride = 0.95 * b2_maxTranslation / units_per_metre;  // m
constexpr double widest_turn = 0.95 * b2_maxRotation;                          // rad
constexpr double most_substeps = 64;

constexpr double least_blow = 0.001;  // m/s; a smaller change of velocity is rounding

/// Box2D finds no direction in which to part two bodies that were placed on the very same spot.
void break_tie(const World& world, const Contact& contact, Scene& scene) {
  constexpr Vec2 nudge{0.001, 0.0};  // m
  if (scene.bodies[contact.body].position != scene.bodies[contact.other].position) return;
  const bool yields = world.bodies[contact.body].kind != BodyKind::Obstacle;
  scene.bodies[yields ? contact.body : contact.other].position += nudge;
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
      box2d_(std::make_unique<Box2dWorld>(world)),
      touched_(world.bodies.size()) {}

ContactSolver::~ContactSolver() = default;

void ContactSolver::resolve(const Scene& before, const BallPassage& ball, Snapshot& after) {
  const bool has_ball = world_.ball && before.bodies[*world_.ball].present;
  if (has_ball) after.ball_path.push_back(ball.start.position);

  const Encounters& encounters = proximity_.find(before, after.scene);
  box2d_->set(encounters, before);
  if (!encounters.bodies.empty()) {
    const Pace pace = load(before, after.scene);
    simulate(pace, encounters.ball_is_hemmed_in ? pinch_iterations : velocity_iterations, ball,
             after);
    merge_repeats(after.contacts);
    take_results(pace, before, after);
    for (const Contact& contact : after.contacts) {
      if (contact.kind == ContactKind::Bodies) break_tie(world_, contact, after.scene);
    }
  }

  if (has_ball) after.ball_path.push_back(after.scene.bodies[*world_.ball].position);
}

/// Hands Box2D the motion of its bodies.
ContactSolver::Pace ContactSolver::load(const Scene& before, const Scene& after) {
  Pace pace;
  for (const BodyId id : box2d_->members()) {
    const BodyState& from = before.bodies[id];
    const BodyState& to = after.bodies[id];
    // A robot's drive goes on from the velocity that comes back. The others must cover their path.
    const bool is_robot = world_.bodies[id].kind == BodyKind::Robot;
    const Vec2 velocity = is_robot ? to.velocity : (to.position - from.position) * world_.tick_rate;
    const double omega = is_robot ? to.omega : 0.0;

    const double speed = length(velocity);
    if (id == world_.ball) {
      pace.ball = speed;
    } else {
      pace.others = std::max(pace.others, speed);
      const double top_speed = is_robot ? world_.spec_of(id).limits.max_speed : unlimited;
      pace.driven = std::max(pace.driven, std::min(speed, top_speed));
    }
    pace.turn = std::max(pace.turn, std::abs(omega));

    b2Body& body = box2d_->body(id);
    body.SetLinearVelocity(to_units(velocity));
    body.SetAngularVelocity(static_cast<float>(omega));
  }
  return pace;
}

void ContactSolver::simulate(const Pace& pace, int iterations, const BallPassage& ball,
                             Snapshot& after) {
  const double dt = world_.dt();
  const double needed =
      dt * std::max(pace.most_for_ball() / longest_stride, pace.turn / widest_turn);
  const int substeps = static_cast<int>(std::clamp(std::ceil(needed), 1.0, most_substeps));

  b2World& box2d = box2d_->native();
  for (int substep = 0; substep < substeps; ++substep) {
    ContactRules rules(world_, ball, after);
    box2d.SetContactListener(&rules);
    box2d.Step(static_cast<float>(dt / substeps), iterations, position_iterations);
    box2d.SetContactListener(nullptr);
  }
}

void ContactSolver::take_results(const Pace& pace, const Scene& before, Snapshot& after) {
  for (const BodyId id : box2d_->members()) touched_[id] = false;
  for (const Contact& contact : after.contacts) {
    if (contact.kind == ContactKind::Wall) touched_[contact.body] = true;
    if (contact.kind == ContactKind::Bodies)
      touched_[contact.body] = touched_[contact.other] = true;
  }

  for (const BodyId id : box2d_->members()) {
    const Body& body = world_.bodies[id];
    if (body.kind == BodyKind::Ball && touched_[id]) take_ball(pace.most_for_ball(), before, after);
    if (body.kind != BodyKind::Robot) continue;

    // Box2D moved it in a straight line, so even untouched its own path may end in a wall.
    BodyState& state = after.scene.bodies[id];
    if (touched_[id]) take_robot(id, pace.most_for_robot(), state);
    keep_robot_out_of_walls(world_, id, before.bodies[id], state);
  }
}

void ContactSolver::take_robot(BodyId id, double most_speed, BodyState& state) const {
  const b2Body& body = box2d_->body(id);
  state.position = to_metres(body.GetPosition());
  state.velocity = at_most(to_metres(body.GetLinearVelocity()), most_speed);
  state.omega = body.GetAngularVelocity();
  if (!world_.spec_of(id).footprint.empty()) state.heading = wrap_angle(body.GetAngle());
}

void ContactSolver::take_ball(double most_speed, const Scene& before, Snapshot& after) const {
  const BodyId id = *world_.ball;
  Scene& scene = after.scene;
  BodyState& state = scene.bodies[id];

  // Box2D worked with the mean velocity of the tick, so the rest of its friction is still due.
  const Vec2 mean_velocity = (state.position - before.bodies[id].position) * world_.tick_rate;
  const Vec2 new_velocity = at_most(to_metres(box2d_->body(id).GetLinearVelocity()), most_speed);
  if (distance(mean_velocity, new_velocity) > least_blow) {
    const double friction_due = std::max(0.0, length(mean_velocity) - length(state.velocity));
    const double speed = std::max(0.0, length(new_velocity) - friction_due);
    const Ball ball = deflected(scene.ball(id), at_most(new_velocity, speed), world_.ball_spec);
    state.velocity = ball.velocity;
    scene.ball_motion = ball.motion;
  }
  state.position = to_metres(box2d_->body(id).GetPosition());

  const double highest_end = std::max(before.ball_motion.height, scene.ball_motion.height);
  const double arch = highest_end > 0.0 ? gravity * square(world_.dt()) / 8 : 0.0;
  keep_out_of_walls(world_, world_.ball_spec.radius, highest_end + arch, after.ball_path, state);
}

}  // namespace omnipitch
