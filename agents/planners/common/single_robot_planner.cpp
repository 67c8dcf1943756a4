#include "omnipitch/agents/planners/common/single_robot_planner.h"

#include "omnipitch/core/error.h"

namespace omnipitch {
namespace {

constexpr double tolerance_share = 0.8;  // of the goal's, within which it aims to stand and turn
constexpr double creeping_speed = 0.05;  // m/s

double half_view_of(const Briefing& briefing) {
  const BodyId robot = briefing.own.front().id;
  const std::vector<Lidar>& lidars = briefing.world.spec_of(robot).lidars;
  const bool has_blind_sector = briefing.world.bodies[robot].sees == Sight::Lidar &&
                                !lidars.empty() && !lidars.front().is_all_round();
  return has_blind_sector ? lidars.front().field_of_view / 2 : unlimited;
}

BodyId only_robot_of(const Briefing& briefing, std::string_view planner) {
  if (briefing.own.size() != 1)
    throw InputError(std::string(planner) + " steers exactly one robot");
  return briefing.own.front().id;
}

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
    : estimator_(briefing, Estimator::SharingWork{}),
      turn_controller_(briefing.world, only_robot_of(briefing, name)),
      half_view_(half_view_of(briefing)) {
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
    if (!started_ || !is_same_task(*started_, own.task)) {
      turns_at_goal_ = false;
      start(input);
    }
    started_ = own.task;
    commands.front() = adjust_heading(input, steer(input));
  } else {
    started_.reset();
  }
  estimator_.remember(commands);
}

void SingleRobotPlanner::persist(Archive& archive) {
  archive(estimator_, turns_at_goal_, started_);
  persist_plan(archive);
}

void SingleRobotPlanner::persist_plan(Archive& /*archive*/) {
  throw InputError("it does not override `SingleRobotPlanner::persist_plan`");
}

/// An omnidirectional robot that is given a global velocity can turn and go on moving as its
/// planner says. Any other has to stand.
Command SingleRobotPlanner::adjust_heading(const PlannerInput& input, Command command) {
  const bool turns_freely =
      !turn_controller_.is_differential() && command.mode == CommandMode::Global;
  turns_at_goal_ = should_turn_at_goal(input);
  if (turns_at_goal_) {
    const double rate = turn_controller_.turn_rate_to(*input.own.task.goal_heading, input.self);
    if (!turns_freely) return turn_controller_.drive(0.0, rate);
    command.omega = rate;
  } else if (turns_freely && half_view_ != unlimited && length(command.velocity) > creeping_speed) {
    // It looks where it is going, and does not drive into its lidar's blind sector.
    const double course = angle_of(command.velocity);
    command.omega = turn_controller_.turn_rate_to(course, input.self);
    if (std::abs(wrap_angle(course - input.self.heading)) > half_view_) command.velocity = {};
  }
  return command;
}

bool SingleRobotPlanner::should_turn_at_goal(const PlannerInput& input) const {
  const Task& task = input.own.task;
  if (input.destination.body || !task.goal_heading || input.gap() > task.goal_tolerance) {
    return false;
  }
  if (turns_at_goal_) return true;

  const double miss = distance(turn_controller_.stopping_point(input.self), *task.goal);
  const bool is_held_up = length(input.self.velocity) < creeping_speed / 10;
  return is_held_up || miss <= tolerance_share * task.goal_tolerance;
}

}  // namespace omnipitch
