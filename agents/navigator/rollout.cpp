#include "omnipitch/agents/navigator/rollout.h"

#include "omnipitch/agents/navigator/tuning.h"

namespace omnipitch {
namespace {

constexpr double least_closing =
    0.4;  // share of top speed spent on a target that outruns the robot
constexpr double steering_time = 0.16;  // s in which a differential drive closes a small angle
constexpr double shunting_speed = 0.5;  // share of top speed below which it may back on to a goal

/// Four copies of the robot.
struct Ghosts {
  Points position;
  Points velocity;
  Points heading;  // unit vectors; these two are for a differential drive only
  Lanes omega;

  Points held;  // their manoeuvres
  Lanes duration;

  Lanes leg;  // the waypoint that each makes for, and its figures
  Points aim;
  Lanes aim_speed;
  Lanes remaining;
};

/// What following the course asks of the ghosts.
struct Guidance {
  Points velocity;
  Lanes time_to_go;  // s
};

struct DifferentialDemand {
  Lanes speed;
  Lanes omega;
};

/// The robot's limits and the course, spread over the lanes, with the laws of motion that use them.
class Laws {
 public:
  Laws(const Mobility& mobility, const Course& course)
      : course_(course),
        speed_(all_lanes(mobility.speed)),
        acceleration_(all_lanes(mobility.acceleration)),
        planned_braking_(all_lanes(mobility.planned_braking())),
        time_per_speed_(all_lanes(1 / mobility.acceleration)),
        braking_saving_(all_lanes(1 / mobility.acceleration - 1 / mobility.braking)),
        turn_rate_(all_lanes(mobility.turn_rate)),
        turn_acceleration_(all_lanes(mobility.turn_acceleration)),
        rim_speed_(all_lanes(mobility.rim_speed)),
        lever_(all_lanes(mobility.lever)),
        drift_(all_lanes(course.drift)),
        standoff_(all_lanes(course.standoff)),
        quickest_stop_(mobility.speed / mobility.braking) {}

  [[nodiscard]] Ghosts start(const BodyState& robot, Vec2 heading,
                             std::span<const Manoeuvre> manoeuvres) const {
    const Waypoint& first = course_.waypoints[0];
    Ghosts ghosts{.velocity = all_lanes(robot.velocity),
                  .heading = all_lanes(heading),
                  .omega = all_lanes(robot.omega),
                  .aim = all_lanes(first.position),
                  .aim_speed = all_lanes(first.speed),
                  .remaining = all_lanes(first.remaining)};
    for (std::size_t lane = 0; lane < manoeuvres.size(); ++lane) {
      ghosts.held.x[lane] = static_cast<float>(manoeuvres[lane].velocity.x);
      ghosts.held.y[lane] = static_cast<float>(manoeuvres[lane].velocity.y);
      ghosts.duration[lane] = static_cast<float>(manoeuvres[lane].duration);
    }
    return ghosts;
  }

  /// For a step of `dt` from `time`: as fast towards the waypoint as still allows braking for it.
  /// Matching a moving waypoint's sideways velocity holds its bearing, which heads it off.
  [[nodiscard]] Guidance guide(Ghosts& ghosts, double time, double dt) const {
    const Lanes lead = all_lanes(std::min(dt, quickest_stop_) / 2);
    const Points ahead =
        ghosts.position + (ghosts.velocity - drift_) * lead - drift_ * all_lanes(time);
    pass_gates(ghosts, ahead);

    const Points offset = ghosts.aim - ahead;
    const Lanes range = length(offset);
    const Points along = offset * (1.0F / (range + tiny));
    const Lanes gap = range - standoff_;

    // The braking parabola, which turns into a straight line near the end so as to settle.
    const Lanes slack = planned_braking_ * all_lanes(dt);
    const Lanes stoppable = sqrt(slack * slack + 2 * planned_braking_ * abs(gap) +
                                 ghosts.aim_speed * (ghosts.aim_speed + 2 * slack)) -
                            slack;
    Lanes fastest = speed_;
    if (course_.drift != Vec2{}) {
      const Lanes across = cross(drift_, along);
      fastest = max(sqrt(not_negative(speed_ * speed_ - across * across)) - dot(drift_, along),
                    speed_ * all_lanes(least_closing));
    }
    const Lanes closing = min(stoppable, fastest);
    Points velocity = along * (gap < 0.0F ? -closing : closing);
    if (course_.drift != Vec2{}) velocity = at_most(velocity + drift_, speed_);

    const Lanes left = abs(gap) + ghosts.remaining;
    const Lanes peak = min(sqrt(2 * planned_braking_ * left), fastest) + tiny;
    const Points change = velocity - ghosts.velocity;
    const Lanes catching_up = dot(change, change) * time_per_speed_ / (2 * speed_);
    return {velocity, left / peak + peak / (2 * planned_braking_) + catching_up};
  }

  /// As `DriveModel` does it: the velocity goes straight to the wanted one, and then stays.
  void move_omni(Ghosts& ghosts, const Points& wanted, Lanes dt) const {
    const Points change = wanted - ghosts.velocity;
    const Lanes change_squared = dot(change, change);
    const Lanes against = min(dot(change, ghosts.velocity), Lanes{});
    const Lanes braking =
        against * against / (change_squared * dot(ghosts.velocity, ghosts.velocity) + tiny);
    const Lanes needed = sqrt(change_squared) * (time_per_speed_ - braking * braking_saving_);
    const Points made = change * (dt / max(needed, dt));
    ghosts.position = ghosts.position + ghosts.velocity * dt + made * (dt - min(needed, dt) / 2);
    ghosts.velocity = ghosts.velocity + made;
  }

  /// Turns towards the wanted velocity, and drives as much of it as lies along the heading.
  /// It backs up rather than turn round while it dodges, and for the last of the way.
  [[nodiscard]] DifferentialDemand steer(const Ghosts& ghosts, const Points& wanted,
                                         LaneMask dodging, double dt) const {
    const Lanes size = length(wanted);
    const Lanes ahead = dot(ghosts.heading, wanted) / (size + tiny);
    const Lanes aside = cross(ghosts.heading, wanted) / (size + tiny);
    const LaneMask may_reverse = dodging | (size < speed_ * all_lanes(shunting_speed));
    const LaneMask behind = ahead < 0.0F;
    const Lanes hard_over = aside < 0.0F ? ahead - 1.0F : 1.0F - ahead;
    const Lanes error = behind ? (may_reverse ? -aside : hard_over) : aside;

    // A wish too faint to matter must not spin the robot.
    const Lanes resolve = share(size / (speed_ * all_lanes(tuning::faint_wish)));
    const Lanes omega = clamp(error * resolve * all_lanes(1 / std::max(steering_time, dt)),
                              -turn_rate_, turn_rate_);
    const Lanes speed = size * abs(ahead) * (may_reverse ? ahead : not_negative(ahead));
    const Lanes fits = rim_speed_ / max(abs(speed) + lever_ * abs(omega), rim_speed_);
    return {speed * fits, omega * fits};
  }

  /// As `DriveModel` does it: turning at speed and changing speed share one limit.
  void move_differential(Ghosts& ghosts, const DifferentialDemand& demand, Lanes dt) const {
    const Lanes speed = dot(ghosts.velocity, ghosts.heading);
    const Lanes pace = abs(speed) + 1e-3F;
    const Points asked = at_most({clamp((demand.speed - speed) / dt, -acceleration_, acceleration_),
                                  clamp(pace * demand.omega, -acceleration_, acceleration_)},
                                 acceleration_);
    const Lanes spin_up = asked.y / pace - ghosts.omega;
    const Lanes needed = abs(spin_up) / turn_acceleration_;
    const Lanes made = spin_up * (dt / max(needed, dt));
    const Lanes half_turn = (ghosts.omega * dt + made * (dt - min(needed, dt) / 2)) / 2;

    const Lanes cosine = 1.0F / sqrt(1.0F + half_turn * half_turn);
    const auto turned = [&](const Points& v) { return (v + left_of(v) * half_turn) * cosine; };
    const Points midway = turned(ghosts.heading);
    ghosts.position = ghosts.position + midway * ((speed + asked.x * dt / 2) * dt);
    ghosts.heading = turned(midway);
    ghosts.velocity = ghosts.heading * (speed + asked.x * dt);
    ghosts.omega += made;
  }

 private:
  void pass_gates(Ghosts& ghosts, const Points& position) const {
    for (std::size_t i = 0; i + 1 < course_.count; ++i) {
      const Waypoint& next = course_.waypoints[i + 1];
      const LaneMask passed =
          (ghosts.leg == static_cast<float>(i)) &
          (dot(position - ghosts.aim, all_lanes(course_.waypoints[i].gate)) > 0.0F);
      ghosts.leg = passed ? ghosts.leg + 1.0F : ghosts.leg;
      ghosts.aim = select(passed, all_lanes(next.position), ghosts.aim);
      ghosts.aim_speed = passed ? all_lanes(next.speed) : ghosts.aim_speed;
      ghosts.remaining = passed ? all_lanes(next.remaining) : ghosts.remaining;
    }
  }

  const Course& course_;
  Lanes speed_;
  Lanes acceleration_;
  Lanes planned_braking_;
  Lanes time_per_speed_;  // s for each m/s of change
  Lanes braking_saving_;  // how much less that is when braking
  Lanes turn_rate_;
  Lanes turn_acceleration_;
  Lanes rim_speed_;
  Lanes lever_;
  Points drift_;
  Lanes standoff_;
  double quickest_stop_;  // s from top speed
};

Vec2 heading_of(const BodyState& robot, const Mobility& mobility) {
  return mobility.differential ? direction(robot.heading) : Vec2{};
}

}  // namespace

void Rollout::play(std::span<const Manoeuvre> manoeuvres, std::span<Bundle> bundles) const {
  const Laws laws(mobility_, course_);
  const Vec2 heading = heading_of(robot_, mobility_);
  const double horizon = mobility_.horizon();

  // Two bundles go side by side, so that the processor has work while it waits for a square root.
  for (std::size_t first = 0; first < bundles.size(); first += 2) {
    std::array<Ghosts, 2> pair{
        laws.start(robot_, heading, manoeuvres.subspan(first * lane_count, lane_count)),
        laws.start(robot_, heading, manoeuvres.subspan((first + 1) * lane_count, lane_count))};
    for (std::size_t i = 0; i < 2; ++i) {
      bundles[first + i].path[0] = Points{};
      bundles[first + i].delay = bundles[first + i].risk = Lanes{};
    }
    for (std::size_t step = 0; step < rollout_steps; ++step) {
      const double time = step_ends[step] * horizon;
      const double dt = step_ends[step + 1] * horizon - time;
      for (std::size_t i = 0; i < 2; ++i) {
        Ghosts& ghosts = pair[i];
        Bundle& bundle = bundles[first + i];
        const Guidance guidance = laws.guide(ghosts, time, dt);
        const Lanes holding = share((ghosts.duration - all_lanes(time)) * all_lanes(1 / dt));
        const Points wanted = guidance.velocity + (ghosts.held - guidance.velocity) * holding;
        if (mobility_.differential) {
          laws.move_differential(ghosts, laws.steer(ghosts, wanted, holding > 0.5F, dt),
                                 all_lanes(dt));
        } else {
          laws.move_omni(ghosts, wanted, all_lanes(dt));
        }
        bundle.path[step + 1] = ghosts.position;
        bundle.delay += guidance.time_to_go * all_lanes(tuning::haste * dt / horizon);
      }
    }
    for (std::size_t i = 0; i < 2; ++i) {
      bundles[first + i].delay += laws.guide(pair[i], horizon, mobility_.response).time_to_go;
    }
  }
}

Command Rollout::command(const Manoeuvre& manoeuvre) const {
  const bool dodging = manoeuvre.duration > 0.0;
  const Laws laws(mobility_, course_);
  Ghosts ghost = laws.start(robot_, heading_of(robot_, mobility_), {&manoeuvre, 1});
  const Points wanted = dodging ? ghost.held : laws.guide(ghost, 0.0, mobility_.response).velocity;
  if (!mobility_.differential) return {.velocity = wanted.at(0)};

  const DifferentialDemand demand =
      laws.steer(ghost, wanted, ghost.duration > 0.0F, mobility_.response);
  return {.mode = CommandMode::Local, .velocity = {demand.speed[0], 0.0}, .omega = demand.omega[0]};
}

}  // namespace omnipitch
