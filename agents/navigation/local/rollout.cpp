#include "omnipitch/agents/navigation/local/rollout.h"

#include "omnipitch/agents/navigation/local/path_follower.h"

namespace omnipitch::navigation {
namespace {

/// Four manoeuvres, and the robot states that they lead to.
struct RolloutGroup {
  PathFollower follower;
  RolloutStates states;
  Points held{};
  Lanes duration{};
  Lanes pace{};

  RolloutGroup(const PathFollower& fresh, const RolloutStates& start,
               std::span<const Manoeuvre> manoeuvres)
      : follower(fresh), states(start) {
    for (std::size_t lane = 0; lane < manoeuvres.size(); ++lane) {
      held.x[lane] = narrow(manoeuvres[lane].velocity.x);
      held.y[lane] = narrow(manoeuvres[lane].velocity.y);
      duration[lane] = narrow(manoeuvres[lane].duration);
      pace[lane] = narrow(manoeuvres[lane].pace);
    }
  }

  /// Returns the time to go at the start of the step.
  Lanes step(const RolloutDynamics& drive, bool differential, double time, double dt) {
    const PathFollower::Output output = follower.follow(states, pace, time, dt);
    const Lanes holding = share((duration - narrow(time)) * narrow(1 / dt));
    const Points wanted = output.velocity + (held - output.velocity) * holding;
    if (differential) {
      drive.move_differential(states, drive.steer(states, wanted, holding > 0.5F, dt),
                              all_lanes(dt));
    } else {
      drive.move_omni(states, wanted, all_lanes(dt));
    }
    return output.time_to_go;
  }
};

RolloutStates states_of(const BodyState& robot, const Mobility& mobility) {
  return {.position = all_lanes(Vec2{}),
          .velocity = all_lanes(robot.velocity),
          .heading = all_lanes(mobility.differential ? direction(robot.heading) : Vec2{}),
          .omega = all_lanes(robot.omega)};
}

}  // namespace

std::array<Trajectories, 2> Rollout::play(std::span<const Manoeuvre, batch_size> manoeuvres) const {
  const RolloutDynamics drive(mobility_);
  const PathFollower follower(path_, mobility_);
  const RolloutStates start = states_of(robot_, mobility_);
  std::array groups{RolloutGroup(follower, start, manoeuvres.first(lane_count)),
                    RolloutGroup(follower, start, manoeuvres.last(lane_count))};

  std::array<Trajectories, 2> results{};
  for (std::size_t step = 0; step < rollout_steps; ++step) {
    const double part = step_ends[step + 1] - step_ends[step];
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const Lanes time_to_go =
          groups[i].step(drive, mobility_.differential, step_ends[step] * mobility_.horizon,
                         part * mobility_.horizon);
      results[i].path[step + 1] = groups[i].states.position;
      results[i].delay += time_to_go * narrow(urgency_ * part);
    }
  }
  for (std::size_t i = 0; i < groups.size(); ++i) {
    results[i].delay +=
        groups[i]
            .follower
            .follow(groups[i].states, all_lanes(1.0), mobility_.horizon, mobility_.response)
            .time_to_go;
    results[i].leaves_path = dot(groups[i].held, groups[i].held) > 0.0F;
  }
  return results;
}

Command Rollout::command(const Manoeuvre& manoeuvre) const {
  RolloutGroup group(PathFollower(path_, mobility_), states_of(robot_, mobility_), {&manoeuvre, 1});
  const Points wanted =
      manoeuvre.duration > 0.0
          ? group.held
          : group.follower.follow(group.states, group.pace, 0.0, mobility_.response).velocity;
  if (!mobility_.differential) {
    const Vec2 change = wanted.at(0) - robot_.velocity;
    return {.velocity = robot_.velocity + at_most(change, mobility_.most_change)};
  }

  const RolloutDynamics::Demand demand = RolloutDynamics(mobility_).steer(
      group.states, wanted, group.duration > 0.0F, mobility_.response);
  return {.mode = CommandMode::Local, .velocity = {demand.speed[0], 0.0}, .omega = demand.omega[0]};
}

}  // namespace omnipitch::navigation
