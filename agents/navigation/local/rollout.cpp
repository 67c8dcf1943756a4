#include "omnipitch/agents/navigation/local/rollout.h"

#include "omnipitch/agents/navigation/common/navigator_config.h"
#include "omnipitch/agents/navigation/local/path_follower.h"

namespace omnipitch::navigation {
namespace {

/// Four manoeuvres, and the ghosts that carry them out.
struct Flight {
  Guide guide;
  Ghosts ghosts;
  Points held{};
  Lanes duration{};
  Lanes pace{};

  Flight(const Guide& fresh, const Ghosts& start, std::span<const Manoeuvre> manoeuvres)
      : guide(fresh), ghosts(start) {
    for (std::size_t lane = 0; lane < manoeuvres.size(); ++lane) {
      held.x[lane] = narrow(manoeuvres[lane].velocity.x);
      held.y[lane] = narrow(manoeuvres[lane].velocity.y);
      duration[lane] = narrow(manoeuvres[lane].duration);
      pace[lane] = narrow(manoeuvres[lane].pace);
    }
  }

  /// Returns the time to go at the start of the step.
  Lanes step(const GhostDrive& drive, bool differential, double time, double dt) {
    const Guide::Advice advice = guide.advise(ghosts, pace, time, dt);
    const Lanes holding = share((duration - narrow(time)) * narrow(1 / dt));
    const Points wanted = advice.velocity + (held - advice.velocity) * holding;
    if (differential) {
      drive.move_differential(ghosts, drive.steer(ghosts, wanted, holding > 0.5F, dt),
                              all_lanes(dt));
    } else {
      drive.move_omni(ghosts, wanted, all_lanes(dt));
    }
    return advice.time_to_go;
  }
};

Ghosts ghosts_of(const BodyState& robot, const Mobility& mobility) {
  return {.position = all_lanes(Vec2{}),
          .velocity = all_lanes(robot.velocity),
          .heading = all_lanes(mobility.differential ? direction(robot.heading) : Vec2{}),
          .omega = all_lanes(robot.omega)};
}

}  // namespace

std::array<Bundle, 2> Rollout::play(std::span<const Manoeuvre, batch_size> manoeuvres) const {
  const GhostDrive drive(mobility_);
  const Guide guide(course_, mobility_);
  const Ghosts start = ghosts_of(robot_, mobility_);
  std::array flights{Flight(guide, start, manoeuvres.first(lane_count)),
                     Flight(guide, start, manoeuvres.last(lane_count))};

  std::array<Bundle, 2> bundles{};
  for (std::size_t step = 0; step < rollout_steps; ++step) {
    const double part = step_ends[step + 1] - step_ends[step];
    for (std::size_t i = 0; i < flights.size(); ++i) {
      const Lanes time_to_go =
          flights[i].step(drive, mobility_.differential, step_ends[step] * mobility_.horizon,
                          part * mobility_.horizon);
      bundles[i].path[step + 1] = flights[i].ghosts.position;
      bundles[i].delay += time_to_go * narrow(tuning::haste * part);
    }
  }
  for (std::size_t i = 0; i < flights.size(); ++i) {
    bundles[i].delay +=
        flights[i]
            .guide.advise(flights[i].ghosts, all_lanes(1.0), mobility_.horizon, mobility_.response)
            .time_to_go;
  }
  return bundles;
}

Command Rollout::command(const Manoeuvre& manoeuvre) const {
  Flight flight(Guide(course_, mobility_), ghosts_of(robot_, mobility_), {&manoeuvre, 1});
  const Points wanted =
      manoeuvre.duration > 0.0
          ? flight.held
          : flight.guide.advise(flight.ghosts, flight.pace, 0.0, mobility_.response).velocity;
  if (!mobility_.differential) {
    const Vec2 change = wanted.at(0) - robot_.velocity;
    return {.velocity = robot_.velocity + at_most(change, mobility_.most_change)};
  }

  const GhostDrive::Demand demand = GhostDrive(mobility_).steer(
      flight.ghosts, wanted, flight.duration > 0.0F, mobility_.response);
  return {.mode = CommandMode::Local, .velocity = {demand.speed[0], 0.0}, .omega = demand.omega[0]};
}

}  // namespace omnipitch::navigation
