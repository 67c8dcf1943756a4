#include "omnipitch/agents/planners/common/single_robot_planner.h"

#include "omnipitch/core/error.h"

namespace omnipitch {
namespace {

std::optional<Destination> locate_destination(const Observation& now, const OwnBody& own) {
  if (own.task.target) {
    const BodyId id = *own.task.target;
    const BodyState& target = now.body(id);
    if (!target.present) return std::nullopt;
    return Destination{.position = target.position,
                       .velocity = target.velocity,
                       .body = id,
                       .contact = now.world.bodies[id].radius + now.world.bodies[own.id].radius};
  }
  if (own.task.goal) return Destination{.position = *own.task.goal};
  return std::nullopt;
}

bool is_same_task(const Task& a, const Task& b) {
  return a.goal == b.goal && a.target == b.target && a.arrive_in == b.arrive_in;
}

}  // namespace

SingleRobotPlanner::SingleRobotPlanner(const Briefing& briefing, std::string_view name)
    : estimator_(briefing) {
  if (briefing.own.size() != 1) throw InputError(std::string(name) + " steers exactly one robot");
  const Task& task = briefing.own.front().task;
  if (!task.goal && !task.target) throw InputError(std::string(name) + " needs a goal or a target");
}

void SingleRobotPlanner::decide(const Observation& seen, std::span<Command> commands) {
  const Observation& now = estimator_.update(seen);
  const OwnBody& own = seen.own.front();
  const std::optional<Destination> destination = locate_destination(now, own);

  if (destination && now.body(own.id).present) {
    const PlannerInput input{.sensed = seen,
                             .now = now,
                             .own = own,
                             .self = now.body(own.id),
                             .destination = *destination};
    if (!started_ || !is_same_task(*started_, own.task)) start(input);
    started_ = own.task;
    commands.front() = steer(input);
  } else {
    started_.reset();
  }
  estimator_.remember(commands);
}

}  // namespace omnipitch
