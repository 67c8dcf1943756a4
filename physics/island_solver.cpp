#include "omnipitch/physics/island_solver.h"

#include <algorithm>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/physics/contact_rules.h"
#include "omnipitch/physics/wall_guard.h"

namespace omnipitch {
namespace {

constexpr Effort light_effort{.velocity_iterations = 3, .position_iterations = 1};
constexpr Effort full_effort{.velocity_iterations = 8, .position_iterations = 3};
constexpr Effort pinch_effort{.velocity_iterations = 100, .position_iterations = 3};  // see `Pinch`

constexpr double obstacle_mass = 1e12;  // kg; in a float, nothing changes its velocity

// Sweeping a body along its path is dear, and robots that only jostle can do without. So Box2D
// first tries an island with light effort, and sweeping only the ball.
constexpr double deepest_try = 0.008;  // m of overlap that free paths lead to, or it does not try
constexpr double deepest_overlap = 0.003;  // m that the try may leave, or it does not count

// Box2D slows a body that would go or turn further in one step.
constexpr double longest_stride = 0.95 * b2_maxTranslation / units_per_metre;  // m
constexpr double widest_turn = 0.95 * b2_maxRotation;                          // rad
constexpr double most_substeps = 64;

constexpr double least_blow = 0.001;  // m/s; a smaller change of velocity is rounding

}  // namespace

IslandSolver::IslandSolver(const World& world, const Proximity& proximity, const BallHandling& ball,
                           const Scene& before, Snapshot& after, ContactForces& forces)
    : world_(world),
      proximity_(proximity),
      ball_(ball),
      before_(before),
      after_(after),
      forces_(forces),
      box2d_(Box2dWorld::of_this_thread()),
      scratch_(scratch_of_this_thread()) {
  scratch_.touched.resize(world.bodies.size());
}

IslandSolver::Scratch& IslandSolver::scratch_of_this_thread() {
  thread_local Scratch scratch;
  return scratch;
}

void IslandSolver::solve(const Island& island) {
  const std::optional<Pinch> pinch = prepare(island);
  const bool is_wedged = pinch && pinch->is_wedged;
  const bool snaps_shut = pinch && !is_wedged;
  const Pace pace = pace_of(island);
  const std::size_t old_contacts = after_.contacts.size();
  const std::size_t old_path = after_.ball_path.size();

  const bool tries = !snaps_shut && only_jostles(island);
  if (tries) simulate(island, pace, light_effort, is_wedged);
  if (!tries || has_sunk_in(island)) {
    after_.contacts.resize(old_contacts);
    after_.ball_path.resize(old_path);
    for (Entrant& entrant : scratch_.entrants) entrant.is_swept = true;
    simulate(island, pace, snaps_shut ? pinch_effort : full_effort, is_wedged);
  }
  box2d_.report(forces_);
  take_results(island, pace, old_contacts);
}

/// Makes the entrants, and finds whether the ball is pinched.
std::optional<Pinch> IslandSolver::prepare(const Island& island) {
  std::vector<Entrant>& entrants = scratch_.entrants;
  entrants.clear();
  for (const BodyId id : island.bodies) {
    entrants.push_back(entrant_for(id));
    scratch_.touched[id] = 0;
  }
  const auto ball = std::ranges::find(island.bodies, world_.ball);
  if (ball == island.bodies.end()) return std::nullopt;

  const auto member = static_cast<Island::Member>(ball - island.bodies.begin());
  for (const auto [first, second] : island.pairs) {
    if (first == member) let_turn(island.bodies[second], entrants[second]);
    if (second == member) let_turn(island.bodies[first], entrants[first]);
  }
  const std::optional<Pinch> pinch =
      find_pinch(world_, island, ball_.start(), before_, after_.scene);
  if (pinch && pinch->is_wedged) {
    entrants[member] = {
        .position = ball_.start().position, .velocity = pinch->velocity, .mass = pinch->mass};
    scratch_.touched[*ball] = 1;  // Box2D does not get its free motion, so that cannot stand
  }
  return pinch;
}

Entrant IslandSolver::entrant_for(BodyId id) const {
  const BodyState& from = before_.bodies[id];
  const BodyState& to = after_.scene.bodies[id];
  const BodyKind kind = world_.bodies[id].kind;
  // A robot's drive goes on from the velocity that comes back. The others must cover their path.
  if (kind != BodyKind::Robot) {
    return {.position = from.position,
            .velocity = (to.position - from.position) * world_.tick_rate,
            .mass = kind == BodyKind::Ball ? world_.ball_spec.mass : obstacle_mass,
            .is_swept = kind == BodyKind::Ball};
  }

  const RobotSpec& spec = world_.spec_of(id);
  Entrant entrant{.position = from.position, .velocity = to.velocity, .mass = spec.mass};
  if (!spec.footprint.empty()) {
    entrant.is_swept = true;
    let_turn(id, entrant);
  }
  return entrant;
}

void IslandSolver::let_turn(BodyId id, Entrant& entrant) const {
  if (world_.bodies[id].kind != BodyKind::Robot) return;
  entrant.turns = true;
  entrant.heading = before_.bodies[id].heading;
  entrant.omega = after_.scene.bodies[id].omega;
}

/// Whether no two would run far into each other, unless one is a ball that is swept anyway.
bool IslandSolver::only_jostles(const Island& island) const {
  // A wall stops the foremost of a pack at once, and the others then run into it.
  const auto is_fast = [&](const Entrant& entrant) {
    return !entrant.is_swept && length(entrant.velocity) * world_.dt() > deepest_try;
  };
  if (!island.walls.empty() && std::ranges::any_of(scratch_.entrants, is_fast)) return false;

  return std::ranges::all_of(island.pairs, [&](Island::Pair pair) {
    const BodyId first = island.bodies[pair.first];
    const BodyId second = island.bodies[pair.second];
    const Entrant& one = scratch_.entrants[pair.first];
    const Entrant& other = scratch_.entrants[pair.second];
    const Vec2 closing = (one.velocity - other.velocity) * world_.dt();
    if (dot(closing, closing) <= square(deepest_try)) return true;
    if (first == world_.ball) return one.is_swept;
    if (second == world_.ball) return other.is_swept;

    const double touching = world_.bodies[first].radius + world_.bodies[second].radius;
    return distance({{}, closing}, other.position - one.position) >= touching - deepest_try;
  });
}

/// Whether Box2D's last run left two bodies, other than the ball, too deep in each other.
bool IslandSolver::has_sunk_in(const Island& island) const {
  return std::ranges::any_of(island.pairs, [&](Island::Pair pair) {
    const BodyId first = island.bodies[pair.first];
    const BodyId second = island.bodies[pair.second];
    if (first == world_.ball || second == world_.ball) return false;
    const double least =
        world_.bodies[first].radius + world_.bodies[second].radius - deepest_overlap;
    const b2Vec2 apart =
        box2d_.body(pair.first).GetPosition() - box2d_.body(pair.second).GetPosition();
    return apart.LengthSquared() < square(to_units(least));
  });
}

IslandSolver::Pace IslandSolver::pace_of(const Island& island) const {
  Pace pace;
  for (Island::Member member = 0; member < island.bodies.size(); ++member) {
    const BodyId id = island.bodies[member];
    const Entrant& entrant = scratch_.entrants[member];
    const double speed = length(entrant.velocity);
    if (id == world_.ball) {
      pace.ball = speed;
      continue;
    }
    const bool is_robot = world_.bodies[id].kind == BodyKind::Robot;
    const double top_speed = is_robot ? world_.spec_of(id).limits.max_speed : unlimited;
    pace.others = std::max(pace.others, speed);
    pace.driven = std::max(pace.driven, std::min(speed, top_speed));
    pace.turn = std::max(pace.turn, std::abs(entrant.omega));
  }
  return pace;
}

void IslandSolver::simulate(const Island& island, const Pace& pace, const Effort& effort,
                            bool is_wedged) {
  const double dt = world_.dt();
  const double needed =
      dt * std::max(pace.most_for_ball() / longest_stride, pace.turn / widest_turn);
  const int substeps = static_cast<int>(std::clamp(std::ceil(needed), 1.0, most_substeps));

  box2d_.load(world_, island, scratch_.entrants, dt / substeps);
  // What held a wedged ball would shoot away one of its own weight.
  box2d_.warm_start(forces_, is_wedged ? std::nullopt : world_.ball);
  for (int substep = 0; substep < substeps; ++substep) {
    ContactRules rules(world_, box2d_, ball_, is_wedged, after_);
    box2d_.step(effort, rules);
  }
}

void IslandSolver::take_results(const Island& island, const Pace& pace, std::size_t first_contact) {
  std::vector<std::uint8_t>& touched = scratch_.touched;
  for (const Contact& contact : std::span(after_.contacts).subspan(first_contact)) {
    touched[contact.body] = 1;
    if (contact.kind == ContactKind::Bodies) touched[contact.other] = 1;
  }

  for (Island::Member member = 0; member < island.bodies.size(); ++member) {
    const BodyId id = island.bodies[member];
    const Body& body = world_.bodies[id];
    if (body.kind == BodyKind::Ball && touched[id] != 0)
      take_ball(id, member, pace.most_for_ball());
    if (body.kind != BodyKind::Robot) continue;
    if (touched[id] != 0) take_robot(id, member, pace.most_for_robot());

    // Box2D moved it in a straight line, so even untouched its own path may end in a wall.
    if (!is_clear_of_walls(island, member)) {
      keep_robot_out_of_walls(world_, id, before_.bodies[id], after_.scene.bodies[id]);
    }
  }
}

/// A quick proof that a robot is neither in a wall nor has gone through one. It may fail for one
/// that is clear.
bool IslandSolver::is_clear_of_walls(const Island& island, Island::Member member) const {
  const BodyId id = island.bodies[member];
  const double radius = world_.bodies[id].radius;
  const Vec2 start = before_.bodies[id].position;
  const Vec2 end = after_.scene.bodies[id].position;
  if (!is_inside(end, radius, {start, proximity_.reach_of(id)})) return false;
  return std::ranges::all_of(island.walls, [&](Island::WallPair pair) {
    return pair.member != member ||
           (distance(start, end) < radius / 2 &&
            world_.walls[pair.wall].gap_to(end) >= radius - allowed_wall_overlap);
  });
}

void IslandSolver::take_robot(BodyId id, Island::Member member, double most_speed) {
  const b2Body& body = box2d_.body(member);
  BodyState& state = after_.scene.bodies[id];
  state.position = box2d_.position_of(body);
  state.velocity = at_most(to_metres(body.GetLinearVelocity()), most_speed);
  if (scratch_.entrants[member].turns) state.omega = body.GetAngularVelocity();
  if (!world_.spec_of(id).footprint.empty()) state.heading = wrap_angle(body.GetAngle());
}

void IslandSolver::take_ball(BodyId id, Island::Member member, double most_speed) {
  const b2Body& body = box2d_.body(member);
  Scene& scene = after_.scene;
  BodyState& state = scene.bodies[id];

  // Box2D worked with the mean velocity of the tick, so the rest of its friction is still due.
  const Vec2 mean_velocity = (state.position - before_.bodies[id].position) * world_.tick_rate;
  const Vec2 new_velocity = at_most(to_metres(body.GetLinearVelocity()), most_speed);
  if (distance(mean_velocity, new_velocity) > least_blow) {
    const double friction_due = std::max(0.0, length(mean_velocity) - length(state.velocity));
    const double speed = std::max(0.0, length(new_velocity) - friction_due);
    const Ball ball = deflected(scene.ball(id), at_most(new_velocity, speed), world_.ball_spec);
    state.velocity = ball.velocity;
    scene.ball_motion = ball.motion;
  }
  state.position = box2d_.position_of(body);

  const double highest_end = std::max(before_.ball_motion.height, scene.ball_motion.height);
  const double arch = highest_end > 0.0 ? gravity * square(world_.dt()) / 8 : 0.0;
  keep_out_of_walls(world_, world_.ball_spec.radius, highest_end + arch, after_.ball_path, state);
}

}  // namespace omnipitch
