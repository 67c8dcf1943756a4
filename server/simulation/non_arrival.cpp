#include "omnipitch/server/simulation/non_arrival.h"

namespace omnipitch {

NonArrival::Reason NonArrival::reason() const {
  if (!distance_left) return Reason::Absent;
  if (unreachable) return Reason::NoRoute;
  if (stall) return Reason::Stuck;
  return was_stopped ? Reason::Stopped : Reason::OutOfTime;
}

std::string_view name_of(NonArrival::Reason reason) {
  switch (reason) {
    case NonArrival::Reason::Absent: return "absent";
    case NonArrival::Reason::NoRoute: return "no_route";
    case NonArrival::Reason::Stuck: return "stuck";
    case NonArrival::Reason::Stopped: return "stopped";
    case NonArrival::Reason::OutOfTime: break;
  }
  return "out_of_time";
}

std::optional<NonArrival> NonArrivalFinder::of(BodyId robot) {
  const TaskTracker& tracker = simulation_.task_tracker();
  const Task& task = tracker.tasks()[robot];
  if (tracker.progress()[robot].arrived_at || (!task.goal && !task.target)) return std::nullopt;

  const World& world = simulation_.world();
  const Scene& scene = simulation_.snapshot().scene;
  if (!scene.bodies[robot].present || (task.target && !scene.bodies[*task.target].present))
    return NonArrival{};
  const Vec2 here = scene.bodies[robot].position;
  return NonArrival{
      .unreachable = find_unreachable(robot, task),
      .stall = tracker.stall_of(robot, scene),
      .distance_left = task.goal ? distance(here, *task.goal)
                                 : scene.hull(world, robot).gap_to(scene.hull(world, *task.target)),
      .was_stopped = !simulation_.finished()};
}

std::optional<Vec2> NonArrivalFinder::find_unreachable(BodyId robot, const Task& task) {
  const World& world = simulation_.world();
  const Scene& scene = simulation_.snapshot().scene;
  if (!reachability_) reachability_.emplace(simulation_.scenario(), &scene);
  const Vec2 here = scene.bodies[robot].position;

  if (task.target) {
    const Body& target = world.bodies[*task.target];
    const BodyState& state = scene.bodies[*task.target];
    // An obstacle goes through walls, so where it is now says little while it moves.
    if (target.kind == BodyKind::Obstacle && state.velocity != Vec2{}) return std::nullopt;
    const Disc meeting{state.position,
                       target.radius + world.bodies[robot].radius + arrival_distance};
    if (reachability_->has_route_into(robot, here, meeting)) return std::nullopt;
    return state.position;
  }
  for (const Vec2 goal : simulation_.task_tracker().goals_left(robot)) {
    if (!reachability_->has_route(robot, here, goal)) return goal;
  }
  return std::nullopt;
}

}  // namespace omnipitch
