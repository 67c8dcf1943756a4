#include "omnipitch/agents/navigation/local/collision_monitor.h"

namespace omnipitch::navigation {
namespace {

constexpr double map_margin = 0.006;   // m
constexpr double robot_margin = 0.02;  // m
constexpr double margin_sigmas = 2.0;
constexpr double pose_stride = 0.04;  // m that a corner may move between two poses that are tested
constexpr double rounding = 1e-9;     // m

/// The share of its grip that a differential drive's turn takes.
double cornering_load(const BodyState& state, const Mobility& mobility) {
  if (!mobility.differential) return 0.0;
  return std::min(length(state.velocity) * std::abs(state.omega) / mobility.acceleration, 1.0);
}

}  // namespace

Vec2 CollisionMonitor::Stop::position_at(double share) const {
  const Vec2 straight = from.velocity * (share * time / 2);
  return from.position + (is_arc ? rotated(straight, share * turn() / 2) : straight);
}

CollisionMonitor::CollisionMonitor(const World& world, BodyId robot, const ObstacleMap& map,
                                   const Mobility& mobility, double robot_padding)
    : robot_(robot),
      map_(map),
      mobility_(mobility),
      drive_(world.spec_of(robot)),
      robot_padding_(robot_padding),
      lag_(world.camera || world.spec_of(robot).motors ? mobility.response : 0.0) {
  for (const RobotSpec& spec : world.models) {
    const Mobility& other = mobilities_.emplace_back(mobility_of(world, spec));
    const BodyState flat_out{.velocity = {other.speed, 0.0}, .omega = other.turn_rate};
    fastest_robot_stop_ = std::max(fastest_robot_stop_, stop_from(flat_out, other).travel());
  }
}

CollisionMonitor::Stop CollisionMonitor::stop_from(const BodyState& state,
                                                   const Mobility& mobility) const {
  // On an arc, braking gets what grip the turn leaves. That makes the way asin(u) / u as long.
  const double load = cornering_load(state, mobility);
  const double lengthening = load > 0.0 ? std::asin(load) / load : 1.0;
  const double time = std::max(lengthening * length(state.velocity) / mobility.braking,
                               std::abs(state.omega) / mobility.turn_acceleration);
  return {.from = state, .time = time + 2 * lag_, .is_arc = mobility.differential};
}

/// Of its speed and its turn, after braking for `dt`. Both shrink alike, which keeps it on its arc.
double CollisionMonitor::share_kept(const BodyState& state, double dt) const {
  const double braking =
      mobility_.braking * std::sqrt(std::max(1 - square(cornering_load(state, mobility_)), 0.04));
  const double time = std::max(length(state.velocity) / braking,
                               std::abs(state.omega) / mobility_.turn_acceleration);
  return time > dt ? 1 - dt / time : 0.0;
}

Command CollisionMonitor::filter(const Estimator& estimator, const Command& command) {
  const Observation& now = estimator.now();
  const BodyState& state = now.body(robot_);
  const double dt = now.world.dt();
  margin_ = map_margin + margin_sigmas * estimator.uncertainty(robot_).position;
  find_limits(estimator);

  const BodyState next = drive_.advance(state, command, dt);
  veto_ = check(now, next);
  if (veto_ == Veto::None) return command;

  const double kept = share_kept(state, dt);
  const Vec2 braked =
      rotated(state.velocity, mobility_.differential ? next.heading - state.heading : 0.0) * kept;
  const auto between = [&](double share) {
    const Vec2 change = braked + (next.velocity - braked) * share - state.velocity;
    // An omni drive that both steers and brakes has more grip than lies between the two.
    const bool steers = !mobility_.differential &&
                        distance(next.velocity, state.velocity) > mobility_.acceleration * dt / 2 &&
                        dot(change, state.velocity) < 0.0;
    return state.velocity + (steers ? unit(change) * mobility_.acceleration * dt : change);
  };
  const std::array<Twist, 5> compromises{{{between(0.75), next.omega},
                                          {between(0.5), next.omega},
                                          {between(0.25), next.omega},
                                          {braked, next.omega},
                                          {next.velocity, state.omega * kept}}};
  for (const auto& [velocity, omega] : compromises) {
    const Command milder = command_for(next, velocity, omega);
    if (check(now, drive_.advance(state, milder, dt)) == Veto::None) return milder;
  }
  return mobility_.differential && lag_ == 0.0 ? command_for(next, braked, state.omega * kept)
                                               : Command{};
}

Command CollisionMonitor::command_for(const BodyState& state, Vec2 velocity, double omega) const {
  if (!mobility_.differential) return {.velocity = velocity, .omega = omega};
  return {.mode = CommandMode::Local,
          .velocity = {dot(velocity, direction(state.heading)), 0.0},
          .omega = omega};
}

void CollisionMonitor::find_limits(const Estimator& estimator) {
  const Observation& now = estimator.now();
  const Stop own = stop_from(now.body(robot_), mobility_);
  const Segment own_chord = own.chord();
  const double radius =
      now.world.bodies[robot_].radius + robot_padding_ + robot_margin + margin_ - map_margin;
  const double stride =
      6 * mobility_.speed * now.world.dt();  // by which the two ways may close in a tick

  limits_.clear();
  const double range = radius + own.travel() + fastest_robot_stop_ + stride + margin_;
  now.neighbours.for_each_near(own.from.position, range, [&](BodyId id) {
    const Body& body = now.world.bodies[id];
    if (id == robot_ || body.kind != BodyKind::Robot) return;
    const Stop other = stop_from(now.body(id), mobilities_[body.model]);
    const Segment chord = other.chord();
    const double apart = distance(own_chord, chord) - own.bulge();
    const double least =
        radius + body.radius + other.bulge() + margin_sigmas * estimator.uncertainty(id).position;
    if (apart < least + stride)
      limits_.push_back({chord, std::min(apart - rounding, (apart + least) / 2)});
  });
}

CollisionMonitor::Veto CollisionMonitor::check(const Observation& now,
                                               const BodyState& next) const {
  const Stop stop = stop_from(next, mobility_);
  for (const auto& [chord, least_distance] : limits_) {
    if (distance(stop.chord(), chord) - stop.bulge() < least_distance) return Veto::Robot;
  }
  return clears_map(now, stop) ? Veto::None : Veto::Map;
}

/// A robot that is too near already must only get no nearer.
bool CollisionMonitor::clears_map(const Observation& now, const Stop& stop) const {
  const Hull hull = now.scene.hull(now.world, robot_);
  const double travel = stop.travel();
  if (map_.field().gap_at(stop.from.position) > hull.radius + travel + margin_) return true;

  // Deep in a keep-out zone, that zone would hide the walls.
  const bool is_in_zone = map_.field().gap_at(hull.centre) < map_.sizes().half_width / 2;
  const DistanceField& field = is_in_zone ? map_.walls() : map_.field();
  const double least_gap = std::min(margin_, field.gap_to(hull, 2 * margin_) - rounding);

  if (hull.is_round()) {
    const int parts = 1 + static_cast<int>(std::sqrt(4 * stop.bulge() / map_margin));
    Vec2 from = stop.from.position;
    for (int part = 1; part <= parts; ++part) {
      const Vec2 to = stop.position_at(static_cast<double>(part) / parts);
      if (!field.is_clear({from, to}, hull.radius + least_gap)) return false;
      from = to;
    }
    return true;
  }

  const int poses =
      1 + static_cast<int>((travel + std::abs(stop.turn()) * hull.radius) / pose_stride);
  for (int pose = poses; pose >= 0; --pose) {
    const double share = static_cast<double>(pose) / poses;
    const Hull there =
        now.world.hull_of(robot_, stop.position_at(share), stop.from.heading + share * stop.turn());
    if (field.gap_to(there, 2 * margin_) < least_gap) return false;
  }
  return true;
}

}  // namespace omnipitch::navigation
