#include "omnipitch/server/league/teleporter.h"

#include <algorithm>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr double safety_range = 1.5;          // m around the ball in which robots are stopped
constexpr double safety_gap = 0.02;           // m that is made between the ball and a robot
constexpr double teleport_hold_time = 0.5;    // s for which a built-in team cannot move it again
constexpr double pull_rate = 6.0;             // 1/s at which a pulled body closes its distance
constexpr double fastest_pull = 4.0;          // m/s
constexpr double fastest_teleport = 50.0;     // m/s and rad/s
constexpr double highest_teleport = 50.0;     // m
constexpr double farthest_teleport = 1000.0;  // m

double limited(double value, double limit) {
  return limit > 0.0 ? std::clamp(value, -limit, limit) : 0.0;
}

Vec2 within_walls(const World& world, BodyId id, Vec2 position) {
  const double radius = world.bodies[id].radius;
  const Vec2 room = world.pitch.outer_corner() - Vec2{radius, radius};
  return {limited(position.x, room.x), limited(position.y, room.y)};
}

/// The body's placement as it is, in the league's frame.
Placement current_placement(BodyId id, const Simulation& simulation, const LeagueFrame& frame) {
  const Scene& scene = simulation.snapshot().scene;
  Placement placement{.id = id, .state = frame.convert(scene.bodies[id])};
  if (id == simulation.world().ball) {
    placement.height = scene.ball_motion.height;
    placement.climb = scene.ball_motion.climb;
  }
  return placement;
}

Placement changed_by(Placement placement, const ssl::Teleport& teleport) {
  BodyState& state = placement.state;
  state.position = {teleport.x.value_or(state.position.x), teleport.y.value_or(state.position.y)};
  state.velocity = {teleport.vx.value_or(state.velocity.x), teleport.vy.value_or(state.velocity.y)};
  state.heading = teleport.heading.value_or(state.heading);
  state.omega = teleport.omega.value_or(state.omega);
  state.present = teleport.present.value_or(state.present);
  placement.height = teleport.z.value_or(placement.height);
  placement.climb = teleport.vz.value_or(placement.climb);
  placement.rolling = teleport.roll;
  return placement;
}

void make_room_for_ball(Simulation& simulation) {
  const World& world = simulation.world();
  const Vec2 ball = simulation.snapshot().scene.bodies[*world.ball].position;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState state = simulation.snapshot().scene.bodies[id];
    const double range = distance(ball, state.position);
    if (world.bodies[id].kind != BodyKind::Robot || !state.present || range > safety_range)
      continue;

    const double least = world.bodies[id].radius + world.ball_spec.radius + safety_gap;
    const Vec2 away = unit(state.position - ball, unit(-ball));
    place_within_bounds({.id = id,
                         .state = {.position = range < least ? ball + away * least : state.position,
                                   .heading = state.heading}},
                        simulation);
  }
}

}  // namespace

void Teleporter::teleport(const ssl::Teleport& teleport, Simulation& simulation,
                          ssl::Problems& problems) {
  const Placement before = current_placement(teleport.body, simulation, frame_);
  const std::string name = quote(simulation.world().bodies[teleport.body].name);
  const bool was_benched = is_benched(simulation.world(), before.state);
  const bool is_ball = teleport.body == simulation.world().ball;
  const bool is_removed = !before.state.present && !was_benched && !is_ball;
  const bool is_added = is_removed && teleport.present.value_or(false);
  pulls_.erase(teleport.body);

  if (is_added && !(teleport.x && teleport.y)) {
    problems.push_back(
        {"CREATE_NOPOS_ROBOT", "expected x and y, to put " + name + " on the field"});
  } else if (is_removed && !teleport.present && teleport.x) {
    problems.push_back({"ROBOT_NOT_PRESENT", name + " is off the field; expected present = true"});
  } else if (teleport.by_force && (teleport.vx.value_or(0) != 0 || teleport.vy.value_or(0) != 0)) {
    problems.push_back({"VELOCITY_FORCE", "by_force cannot go with a velocity"});
  } else if (teleport.by_force && before.state.present && teleport.present.value_or(true)) {
    pulls_[teleport.body] = teleport;
  } else {
    Placement placement = changed_by(before, teleport);
    BodyState& state = placement.state;
    state.present = teleport.present.value_or(!is_removed);
    if (state.present) {
      state.present = simulation.world().bounds().contains(state.position);
    } else {
      state.position = within_walls(simulation.world(), teleport.body, state.position);
    }
    state = frame_.convert(state);
    place_within_bounds(placement, simulation);
    simulation.hold(teleport.body, teleport_hold_time);
    if (teleport.safely && state.present) make_room_for_ball(simulation);
  }
}

void Teleporter::pull(Simulation& simulation) const {
  for (const auto& [id, teleport] : pulls_) {
    Placement placement = current_placement(id, simulation, frame_);
    BodyState& state = placement.state;
    if (!state.present) continue;
    const BodyState target = changed_by(placement, teleport).state;
    state.velocity = at_most((target.position - state.position) * pull_rate, fastest_pull);
    state.omega = wrap_angle(target.heading - state.heading) * pull_rate;

    // The pull goes on top of the body's own drive or friction, or that would hold it short.
    const double dt = simulation.world().dt();
    state.position += state.velocity * (dt / 2);
    state.heading += state.omega * (dt / 2);
    state = frame_.convert(state);
    place_within_bounds(placement, simulation);
  }
}

void place_within_bounds(Placement placement, Simulation& simulation) {
  const World& world = simulation.world();
  BodyState& state = placement.state;
  if (is_benched(world, state)) {
    placement = {.id = placement.id,
                 .state = {.position = at_most(state.position, farthest_teleport),
                           .heading = state.heading,
                           .present = false}};
  } else {
    state.position = within_walls(world, placement.id, state.position);
  }
  state.velocity = {limited(state.velocity.x, fastest_teleport),
                    limited(state.velocity.y, fastest_teleport)};
  state.omega = limited(state.omega, fastest_teleport);
  placement.height = std::clamp(placement.height, 0.0, highest_teleport);
  placement.climb = limited(placement.climb, fastest_teleport);
  if (!find_fault(world, placement)) simulation.intervene(placement);
}

}  // namespace omnipitch
