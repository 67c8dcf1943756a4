#include "omnipitch/server/simulation/obstacles.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double start_clearance = 0.4;  // m between a random start and any robot or goal
constexpr int start_attempts = 100;      // after these, the last position drawn is used
constexpr double block_standoff = 0.25;  // m between the hulls

/// A place in the script's area that gives the robots a fair start and leaves their goals free.
Vec2 random_start(const RandomScript& script, double radius, std::span<const Disc> taken,
                  Random& random) {
  const Vec2 middle = (script.low + script.high) / 2;
  Vec2 place;
  for (int attempt = 0; attempt < start_attempts; ++attempt) {
    place = middle + random.in_box(script.high - middle);
    const auto is_clear_of = [&](const Disc& disc) {
      return distance(disc.centre, place) > disc.radius + radius + start_clearance;
    };
    if (std::ranges::all_of(taken, is_clear_of)) break;
  }
  return place;
}

std::vector<Disc> starts_and_goals(const World& world, const Scene& start,
                                   std::span<const Task> tasks) {
  std::vector<Disc> discs;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (body.kind == BodyKind::Robot) discs.push_back({start.bodies[id].position, body.radius});
    if (tasks[id].goal) discs.push_back({*tasks[id].goal, body.radius});
  }
  return discs;
}

/// The velocity that takes the blocker to a spot between its robot and where that robot is going.
Vec2 blocking_velocity(const World& world, const Scene& scene, BodyId blocker,
                       const SteeredScript& script, const Task& task) {
  const BodyState& robot = scene.bodies[*script.blocks];
  const Vec2 position = scene.bodies[blocker].position;
  Vec2 way = robot.velocity;
  if (task.goal) way = *task.goal - robot.position;
  if (task.target) way = scene.bodies[*task.target].position - robot.position;

  const Vec2 along = unit(way, unit(position - robot.position));
  const double nearest =
      world.bodies[blocker].radius + world.bodies[*script.blocks].radius + block_standoff;
  // Once it is ahead of the robot, it moves only sideways.
  const double ahead = dot(position - robot.position, along);
  const Vec2 to_spot = robot.position + along * (ahead > 0.0 ? ahead : nearest) - position;

  const double gap = length(to_spot);
  const double speed = std::min(std::sqrt(script.max_acceleration * gap), gap / world.dt());
  return unit(to_spot) * speed + left_of(along) * cross(along, robot.velocity);
}

PathPoint steer(const World& world, const Scene& scene, BodyId id, const SteeredScript& script,
                Vec2 wanted) {
  const BodyState& state = scene.bodies[id];
  const double dt = world.dt();
  const Vec2 change = at_most(wanted, script.max_speed) - state.velocity;
  Vec2 velocity = state.velocity + at_most(change, script.max_acceleration * dt);

  const Vec2 free = state.position + velocity * dt;
  const double radius = world.bodies[id].radius;
  const Vec2 corner = world.pitch.outer_corner();
  const auto confine = [&](double value, double wall) {
    const double reach = std::max(0.0, wall - radius);
    return std::clamp(value, -reach, reach);
  };
  const Vec2 position{confine(free.x, corner.x), confine(free.y, corner.y)};
  if (position.x != free.x) velocity.x = 0.0;
  if (position.y != free.y) velocity.y = 0.0;
  return {.position = position, .velocity = velocity};
}

}  // namespace

PathPoint Obstacles::ScriptState::point_at(double time) {
  if (walk) return walk->point_at(time);
  if (const auto* line = std::get_if<LineScript>(script)) return omnipitch::point_at(*line, time);
  if (const auto* circle = std::get_if<CircleScript>(script)) {
    return omnipitch::point_at(*circle, time);
  }
  if (const auto* steered = std::get_if<SteeredScript>(script)) return {.position = steered->start};
  return omnipitch::point_at(std::get<WaypointScript>(*script), time);
}

Obstacles::Obstacles(const World& world, std::span<const ScriptedObstacle> scripts,
                     std::span<const Task> tasks, std::uint64_t seed, Scene& start)
    : world_(world) {
  const std::vector<Disc> taken = starts_and_goals(world, start, tasks);
  for (const auto& [id, script] : scripts) {
    ScriptState& scripted = scripts_.emplace_back(ScriptState{.id = id, .script = &script});
    if (const auto* area = std::get_if<RandomScript>(&script)) {
      const Body& body = world.bodies[id];
      Random random(derive_seed(derive_seed(seed, "obstacle"), body.name));
      const Vec2 place =
          area->start ? *area->start : random_start(*area, body.radius, taken, random);
      scripted.walk.emplace(*area, place, random.bits());
    }
    const PathPoint point = scripted.point_at(0.0);
    start.bodies[id] = {.position = point.position, .velocity = point.velocity};
  }
}

std::span<const ObstacleMove> Obstacles::plan(const Snapshot& now,
                                              std::span<const Command> commands,
                                              std::span<const Task> tasks) {
  moves_.clear();
  for (ScriptState& scripted : scripts_) {
    PathPoint point;
    if (const auto* steered = std::get_if<SteeredScript>(scripted.script)) {
      const Vec2 wanted = steered->blocks ? blocking_velocity(world_, now.scene, scripted.id,
                                                              *steered, tasks[*steered->blocks])
                                          : commands[scripted.id].velocity;
      point = steer(world_, now.scene, scripted.id, *steered, wanted);
    } else {
      point = scripted.point_at(world_.time_at(now.tick + 1));
      point.position += scripted.offset;
    }
    moves_.push_back({.id = scripted.id, .position = point.position, .velocity = point.velocity});
  }
  return moves_;
}

void Obstacles::shift(BodyId id, Vec2 offset) {
  const auto scripted = std::ranges::find(scripts_, id, &ScriptState::id);
  if (scripted != scripts_.end()) scripted->offset += offset;
}

}  // namespace omnipitch
