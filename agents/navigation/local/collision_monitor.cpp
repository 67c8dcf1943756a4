#include "omnipitch/agents/navigation/local/collision_monitor.h"

namespace omnipitch::navigation {
namespace {

constexpr double map_margin = 0.006;   // m
constexpr double robot_margin = 0.02;  // m
constexpr double margin_sigmas = 2.0;
constexpr double arc_braking_share = 0.85;  // turning takes some of a differential drive's grip
constexpr double pose_stride = 0.04;  // m that a corner may move between two poses that are tested
constexpr double rounding = 1e-9;     // m

}  // namespace

Vec2 CollisionMonitor::Stop::position_at(double share, bool is_arc) const {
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
    const Mobility other = mobility_of(world, spec);
    brakings_.push_back(other.braking * (other.differential ? arc_braking_share : 1.0));
    fastest_robot_stop_ =
        std::max(fastest_robot_stop_, square(other.speed) / (2 * brakings_.back()));
  }
}

CollisionMonitor::Stop CollisionMonitor::stop_from(const BodyState& state) const {
  const double braking = mobility_.braking * (mobility_.differential ? arc_braking_share : 1.0);
  const double time = std::max(length(state.velocity) / braking,
                               std::abs(state.omega) / mobility_.turn_acceleration);
  return {.from = state, .time = time + 2 * lag_};
}

Segment CollisionMonitor::chord_of(const Stop& stop) const {
  return {stop.from.position, stop.position_at(1.0, mobility_.differential)};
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

  // Speed and turn die away together, which keeps a differential drive on its arc.
  const double kept = std::max(0.0, 1 - dt / (stop_from(state).time - 2 * lag_ + rounding));
  const Vec2 braked =
      rotated(state.velocity, mobility_.differential ? next.heading - state.heading : 0.0) * kept;
  const std::array<Twist, 4> compromises{{{braked + (next.velocity - braked) * 0.7, next.omega},
                                          {braked + (next.velocity - braked) * 0.35, next.omega},
                                          {braked, next.omega},
                                          {next.velocity, state.omega * kept}}};
  for (const auto& [velocity, omega] : compromises) {
    const Command milder = command_for(next, velocity, omega);
    if (check(now, drive_.advance(state, milder, dt)) == Veto::None) return milder;
  }
  return mobility_.differential ? command_for(next, {}, state.omega * kept) : Command{};
}

Command CollisionMonitor::command_for(const BodyState& state, Vec2 velocity, double omega) const {
  if (!mobility_.differential) return {.velocity = velocity, .omega = omega};
  return {.mode = CommandMode::Local,
          .velocity = {dot(velocity, direction(state.heading)), 0.0},
          .omega = omega};
}

void CollisionMonitor::find_limits(const Estimator& estimator) {
  const Observation& now = estimator.now();
  const Segment own = chord_of(stop_from(now.body(robot_)));
  const double radius = now.world.bodies[robot_].radius + robot_padding_;
  const double stride =
      4 * mobility_.speed * now.world.dt();  // both ways may grow by this in a tick

  limits_.clear();
  const double range = radius + distance(own.from, own.to) + fastest_robot_stop_ + stride +
                       2 * margin_ + robot_margin;
  now.neighbours.for_each_near(own.from, range, [&](BodyId id) {
    const Body& body = now.world.bodies[id];
    if (id == robot_ || body.kind != BodyKind::Robot) return;
    const BodyState& other = now.body(id);
    const Stop stop{.from = other,
                    .time = length(other.velocity) / brakings_[body.model] + 2 * lag_};
    const Segment way{other.position,
                      stop.position_at(1.0, now.world.spec_of(id).is_differential())};

    const double apart = distance(own, way);
    const double least = radius + body.radius + robot_margin +
                         margin_sigmas * (estimator.uncertainty(id).position +
                                          estimator.uncertainty(robot_).position);
    if (apart < least + stride)
      limits_.push_back({way, std::min(apart - rounding, (apart + least) / 2)});
  });
}

CollisionMonitor::Veto CollisionMonitor::check(const Observation& now,
                                               const BodyState& next) const {
  const Stop stop = stop_from(next);
  const Segment own = chord_of(stop);
  for (const auto& [way, least_distance] : limits_) {
    if (distance(own, way) < least_distance) return Veto::Robot;
  }
  return clears_map(now, stop) ? Veto::None : Veto::Map;
}

/// A robot that is too near already must only get no nearer.
bool CollisionMonitor::clears_map(const Observation& now, const Stop& stop) const {
  const Hull hull = now.scene.hull(now.world, robot_);
  const double travel = length(stop.from.velocity) * stop.time / 2;
  if (map_.field().gap_at(stop.from.position) > hull.radius + travel + margin_) return true;

  // Deep in a keep-out zone, that zone would hide the walls.
  const bool is_in_zone = map_.field().gap_at(hull.centre) < map_.sizes().half_width / 2;
  const DistanceField& field = is_in_zone ? map_.walls() : map_.field();
  const double least_gap = std::min(margin_, field.gap_to(hull, 2 * margin_) - rounding);

  if (hull.is_round()) {
    const int parts =
        mobility_.differential && std::abs(stop.turn()) * travel > 8 * margin_ / 3 ? 3 : 1;
    Vec2 from = stop.from.position;
    for (int part = 1; part <= parts; ++part) {
      const Vec2 to = stop.position_at(static_cast<double>(part) / parts, mobility_.differential);
      if (!field.is_clear({from, to}, hull.radius + least_gap)) return false;
      from = to;
    }
    return true;
  }

  const int poses =
      1 + static_cast<int>((travel + std::abs(stop.turn()) * hull.radius) / pose_stride);
  for (int pose = poses; pose >= 0; --pose) {
    const double share = static_cast<double>(pose) / poses;
    const Hull there = now.world.hull_of(robot_, stop.position_at(share, mobility_.differential),
                                         stop.from.heading + share * stop.turn());
    if (field.gap_to(there, 2 * margin_) < least_gap) return false;
  }
  return true;
}

}  // namespace omnipitch::navigation
