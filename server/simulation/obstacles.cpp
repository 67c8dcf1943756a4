#include "omnipitch/server/simulation/obstacles.h"

#include <algorithm>

#include "omnipitch/server/scenario/scattering.h"

namespace omnipitch {
namespace {

constexpr int start_attempts = 100;      // after these, the last position drawn is used
constexpr double block_standoff = 0.25;  // m between the hulls

/// One that gives the robots a fair start and leaves their goals free.
Vec2 random_start(const World& world, const RandomScript& script, const Body& body,
                  std::span<const Disc> taken, Random& random) {
  Vec2 place;
  for (int attempt = 0; attempt < start_attempts; ++attempt) {
    place = random_place(world, script, body, random);
    const auto is_clear_of = [&](const Disc& disc) {
      return distance(disc.centre, place) > disc.radius + body.radius + random_start_clearance;
    };
    if (std::ranges::all_of(taken, is_clear_of)) break;
  }
  return place;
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

/// The end of a step, or of its part along one of the map's axes, that takes a disc no deeper into
/// a wall.
Vec2 slide_along_map(const World& world, const Disc& from, Vec2 step) {
  const double least_gap =
      std::min(world.gap_to_walls({.centre = from.centre, .radius = from.radius}), 0.0);
  const Vec2 axis = direction(world.map->yaw);
  const Vec2 along_rows = axis * dot(axis, step);
  for (const Vec2 part : {step, along_rows, step - along_rows}) {
    const Vec2 end = from.centre + part;
    const double gap = world.gap_to_walls({.centre = end, .radius = from.radius});
    if (gap >= least_gap - 1e-9 && !world.map->is_blocked(end)) return end;
  }
  return from.centre;
}

PathPoint steer(const World& world, const Scene& scene, BodyId id, const SteeredScript& script,
                Vec2 wanted) {
  const BodyState& state = scene.bodies[id];
  const double dt = world.dt();
  const Vec2 change = at_most(wanted, script.max_speed) - state.velocity;
  Vec2 velocity = state.velocity + at_most(change, script.max_acceleration * dt);

  const Vec2 free = state.position + velocity * dt;
  const double radius = world.bodies[id].radius;
  if (world.map) {
    const Vec2 end = slide_along_map(world, {state.position, radius}, velocity * dt);
    return {.position = end, .velocity = (end - state.position) / dt};
  }
  const Vec2 position = world.bounds().grown(-radius).nearest(free);
  if (position.x != free.x) velocity.x = 0.0;
  if (position.y != free.y) velocity.y = 0.0;
  return {.position = position, .velocity = velocity};
}

}  // namespace

PathPoint Obstacles::ScriptState::point_at(double time) {
  if (walk) return walk->point_at(time);
  const Script* script = &obstacle->script;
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
  scripts_.reserve(scripts.size());
  active_.reserve(scripts.size());
  for (const ScriptedObstacle& obstacle : scripts) {
    ScriptState& scripted = scripts_.emplace_back(ScriptState{.obstacle = &obstacle});
    if (const auto* area = std::get_if<RandomScript>(&obstacle.script)) {
      const Body& body = world.bodies[obstacle.id];
      Random random = stream_of(body, seed);
      Vec2 place = area->start.value_or(start.bodies[obstacle.id].position);
      if (!area->start && !is_scattered(obstacle.script))
        place = random_start(world, *area, body, taken, random);
      scripted.walk.emplace(world, *area, Disc{place, body.radius}, random.bits());
    }
    const bool exists = obstacle.exists_at(0.0);
    const PathPoint point = scripted.point_at(0.0);
    start.bodies[obstacle.id] = {.position = point.position,
                                 .velocity = exists ? point.velocity : Vec2{},
                                 .present = exists};
    (exists ? active_ : waiting_).push_back(&scripted);
  }
  std::ranges::stable_sort(waiting_, std::greater(),
                           [](const ScriptState* scripted) { return scripted->obstacle->appears; });
}

std::span<const ObstacleMove> Obstacles::plan(const Snapshot& now,
                                              std::span<const Command> commands,
                                              std::span<const Task> tasks) {
  const double time = world_.time_at(now.tick + 1);
  moves_.clear();
  for (ScriptState* scripted : active_) {
    const BodyId id = scripted->obstacle->id;
    if (!scripted->obstacle->exists_at(time)) {
      moves_.push_back({.id = id, .position = now.scene.bodies[id].position, .present = false});
      continue;
    }
    PathPoint point;
    if (const auto* steered = std::get_if<SteeredScript>(&scripted->obstacle->script)) {
      const Vec2 wanted = steered->blocks ? blocking_velocity(world_, now.scene, id, *steered,
                                                              tasks[*steered->blocks])
                                          : commands[id].velocity;
      point = steer(world_, now.scene, id, *steered, wanted);
    } else {
      point = scripted->point_at(time);
      point.position += scripted->offset;
    }
    moves_.push_back({.id = id, .position = point.position, .velocity = point.velocity});
    const auto* path = std::get_if<WaypointScript>(&scripted->obstacle->script);
    if (path != nullptr && jumps_between(*path, world_.time_at(now.tick), time))
      moves_.back().present = now.scene.bodies[id].present;
  }
  std::erase_if(active_,
                [&](const ScriptState* scripted) { return !scripted->obstacle->exists_at(time); });
  admit_waiting(time);
  return moves_;
}

void Obstacles::admit_waiting(double time) {
  for (; !waiting_.empty(); waiting_.pop_back()) {
    ScriptState& scripted = *waiting_.back();
    if (!scripted.obstacle->exists_at(time)) {
      if (scripted.obstacle->appears > time) return;
      continue;  // it came and went between two ticks
    }
    const PathPoint point = scripted.point_at(time);
    moves_.push_back({.id = scripted.obstacle->id,
                      .position = point.position + scripted.offset,
                      .velocity = point.velocity,
                      .present = true});
    active_.push_back(&scripted);
  }
}

void Obstacles::shift(BodyId id, Vec2 offset) {
  const auto scripted = std::ranges::find_if(
      scripts_, [&](const ScriptState& state) { return state.obstacle->id == id; });
  if (scripted != scripts_.end()) scripted->offset += offset;
}

}  // namespace omnipitch
