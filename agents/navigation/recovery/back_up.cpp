#include "omnipitch/agents/navigation/recovery/back_up.h"

namespace omnipitch::navigation {
namespace {

constexpr double stuck_time = 0.4;       // s
constexpr double stuck_distance = 0.02;  // m
constexpr double stuck_angle = 0.1;      // rad
constexpr double move_time = 0.6;        // s
constexpr double move_speed = 0.3;       // m/s
constexpr double move_turn_rate = 0.8;   // rad/s
constexpr int move_steps = 6;
constexpr double variety = 0.03;  // m of room; without it the same move would fail for ever

/// From the robot, were it at `position`, to the nearest other one; at most `range` metres.
double gap_to_robots(const Observation& now, BodyId robot, Vec2 position, double range) {
  const double radius = now.world.bodies[robot].radius;
  double gap = range;
  now.neighbours.for_each_near(position, radius + range, [&](BodyId id) {
    if (id == robot || now.world.bodies[id].kind != BodyKind::Robot) return;
    gap = std::min(
        gap, distance(position, now.body(id).position) - radius - now.world.bodies[id].radius);
  });
  return gap;
}

}  // namespace

bool BackUp::update(const Observation& now, const Mobility& mobility, bool is_held) {
  const BodyState& state = now.body(robot_);
  if (command_ && now.time < since_ + move_time) return false;

  const bool has_moved = distance(state.position, place_) > stuck_distance ||
                         std::abs(wrap_angle(state.heading - heading_)) > stuck_angle;
  if (command_ || has_moved) {
    command_.reset();
    place_ = state.position;
    heading_ = state.heading;
    since_ = now.time;
  }
  if (!is_held || now.time < since_ + stuck_time) return false;

  since_ = now.time;
  double best = -unlimited;
  const int directions = mobility.differential ? 2 : 8;
  for (int way = 0; way < directions; ++way) {
    for (const double omega : {-move_turn_rate, 0.0, move_turn_rate}) {
      const Command move{
          .mode = CommandMode::Local,
          .velocity = direction(2 * pi * way / directions) * std::min(move_speed, mobility.speed),
          .omega = omega};
      if (const double value = score(now, move) + random_.uniform(0.0, variety); value > best) {
        best = value;
        command_ = move;
      }
    }
  }
  return true;
}

/// The room that the robot has after as much of the move as it can make, and a little for each
/// step.
double BackUp::score(const Observation& now, const Command& move) const {
  const DistanceField& field = map_.field();
  const double range = map_.sizes().roomy - map_.sizes().radius;
  BodyState state = now.body(robot_);
  const double least_gap =
      std::min(field.gap_to(now.scene.hull(now.world, robot_), range), range / 8);

  const double least_robot_gap =
      gap_to_robots(now, robot_, state.position, std::min(range, map_.sizes().radius));

  double value = -1.0;
  constexpr double dt = move_time / move_steps;
  for (int step = 1; step <= move_steps; ++step) {
    state.position += rotated(move.velocity, state.heading + move.omega * dt / 2) * dt;
    state.heading += move.omega * dt;
    const double gap =
        field.gap_to(now.world.hull_of(robot_, state.position, state.heading), range);
    const double robot_gap = gap_to_robots(now, robot_, state.position, map_.sizes().radius);
    if (gap < least_gap || robot_gap < least_robot_gap) break;
    value = gap + field.gap_at(state.position) + robot_gap + step * variety / 3;
  }
  return value;
}

}  // namespace omnipitch::navigation
