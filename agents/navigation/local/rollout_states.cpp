#include "omnipitch/agents/navigation/local/rollout_states.h"

#include <algorithm>

namespace omnipitch::navigation {
namespace {

constexpr double steering_time = 0.16;   // s in which a small angle is closed
constexpr float reversing_speed = 0.5F;  // share of top speed below which it may back on to a goal
constexpr float faint_demand = 0.1F;     // share of top speed that is not worth a sharp turn
constexpr float crawl = 1e-3F;           // m/s

}  // namespace

RolloutDynamics::Demand RolloutDynamics::steer(const RolloutStates& states, const Points& wanted,
                                               LaneMask dodging, double dt) const {
  const Lanes size = length(wanted);
  const Lanes ahead = dot(states.heading, wanted) / (size + tiny);
  const Lanes aside = cross(states.heading, wanted) / (size + tiny);
  const LaneMask may_reverse = dodging | (size < speed_ * reversing_speed);
  const Lanes hard_over = aside < 0.0F ? ahead - 1.0F : 1.0F - ahead;
  const Lanes from_behind = may_reverse ? -aside : hard_over;
  const Lanes error = (ahead < 0.0F ? from_behind : aside) * share(size / (speed_ * faint_demand));

  const Lanes omega = clamp(error / narrow(std::max(steering_time, dt)), -turn_rate_, turn_rate_);
  const Lanes speed = size * abs(ahead) * (may_reverse ? ahead : not_negative(ahead));
  const Lanes fits = rim_speed_ / max(abs(speed) + lever_ * abs(omega), rim_speed_);
  return {speed * fits, omega * fits};
}

void RolloutDynamics::move_differential(RolloutStates& states, const Demand& demand,
                                        Lanes dt) const {
  const Lanes speed = dot(states.velocity, states.heading);
  const Lanes pace = abs(speed) + crawl;
  const Points asked = at_most({clamp((demand.speed - speed) / dt, -acceleration_, acceleration_),
                                clamp(pace * demand.omega, -acceleration_, acceleration_)},
                               acceleration_);
  const Lanes spin_up = asked.y / pace - states.omega;
  const Lanes needed = abs(spin_up) / turn_acceleration_;
  const Lanes made = spin_up * (dt / max(needed, dt));
  const Lanes half_turn = (states.omega * dt + made * (dt - min(needed, dt) / 2)) / 2;

  // The angle is small enough to stand for its tangent.
  const Lanes cosine = 1.0F / sqrt(1.0F + half_turn * half_turn);
  const auto turned = [&](const Points& v) { return (v + left_of(v) * half_turn) * cosine; };
  const Points midway = turned(states.heading);
  states.position = states.position + midway * ((speed + asked.x * dt / 2) * dt);
  states.heading = turned(midway);
  states.velocity = states.heading * (speed + asked.x * dt);
  states.omega += made;
}

}  // namespace omnipitch::navigation
