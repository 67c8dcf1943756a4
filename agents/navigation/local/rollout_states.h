#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/agents/navigation/local/lanes.h"

namespace omnipitch::navigation {

/// The robot's state in each of four rollouts.
struct RolloutStates {
  Points position;  // m from the real robot
  Points velocity;  // m/s
  Points heading;   // unit vectors; this and `omega` are for a differential drive only
  Lanes omega;      // rad/s
};

/// Moves states as `DriveModel` moves robots, but in single precision and in longer steps.
class RolloutDynamics {
 public:
  /// What a differential drive is asked for.
  struct Demand {
    Lanes speed;  // m/s forwards
    Lanes omega;  // rad/s
  };

  explicit RolloutDynamics(const Mobility& mobility)
      : speed_(narrow(mobility.speed)),
        acceleration_(all_lanes(mobility.acceleration)),
        time_per_speed_(narrow(1 / mobility.acceleration)),
        braking_saving_(narrow(1 / mobility.acceleration - 1 / mobility.braking)),
        turn_rate_(all_lanes(mobility.turn_rate)),
        turn_acceleration_(narrow(mobility.turn_acceleration)),
        rim_speed_(all_lanes(mobility.rim_speed)),
        lever_(narrow(mobility.lever)) {}

  /// The velocity goes straight to the wanted one, and then stays.
  void move_omni(RolloutStates& states, const Points& wanted, Lanes dt) const {
    const Points change = wanted - states.velocity;
    const Lanes change_squared = dot(change, change);
    const Lanes against = min(dot(change, states.velocity), Lanes{});
    const Lanes braking =
        against * against / (change_squared * dot(states.velocity, states.velocity) + tiny);
    const Lanes needed = sqrt(change_squared) * (time_per_speed_ - braking * braking_saving_);
    const Points made = change * (dt / max(needed, dt));
    states.position = states.position + states.velocity * dt + made * (dt - min(needed, dt) / 2);
    states.velocity = states.velocity + made;
  }

  /// Turns towards the wanted velocity, and drives as much of it as lies along the heading.
  /// It backs up rather than turn round while it dodges, and for the last of the way.
  [[nodiscard]] Demand steer(const RolloutStates& states, const Points& wanted, LaneMask dodging,
                             double dt) const;

  /// Turning at speed and changing speed share one limit.
  void move_differential(RolloutStates& states, const Demand& demand, Lanes dt) const;

 private:
  float speed_;
  Lanes acceleration_;
  float time_per_speed_;  // s for each m/s of change
  float braking_saving_;  // how much less that is when braking
  Lanes turn_rate_;
  float turn_acceleration_;
  Lanes rim_speed_;
  float lever_;
};

}  // namespace omnipitch::navigation
