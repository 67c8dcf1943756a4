#include "omnipitch/agents/navigation/common/mobility.h"

#include "omnipitch/core/dynamics/drive_model.h"

namespace omnipitch::navigation {
namespace {

constexpr double braking_share = 0.96;
constexpr double highest_acceleration = 20.0;  // m/s^2; no one could foresee a robot that did more
constexpr double highest_turn_acceleration = 300.0;  // rad/s^2
constexpr double ample_rim_speed = 60.0;             // m/s to spare, for wheels without a limit
constexpr double least_speed = 0.01;                 // m/s
constexpr double quickest_response = 0.02;           // s
constexpr double filtered_response = 0.06;  // s; slower, so as not to chase a camera's noise
constexpr double response_ticks = 1.2;
constexpr double shortest_horizon = 1.5;  // s
constexpr double longest_horizon = 2.2;   // s, unless it takes longer to stop
constexpr double shortest_reach = 1.4;    // m that a rollout should cover
constexpr double stopping_times = 1.6;    // in one horizon

constexpr double settling_share = 0.8;  // of a braking limit; the rest is for corrections

/// The braking parabola, which becomes a straight line near the end so as not to chatter.
double settling_rate(double braking, double response, double error) {
  const double slack = braking * response;
  return std::sqrt(square(slack) + 2 * braking * error) - slack;
}

}  // namespace

double Mobility::planned_braking() const { return braking_share * braking; }

double Mobility::speed_to_settle(double range) const {
  return settling_rate(settling_share * braking, response, std::max(range, 0.0));
}

double Mobility::turn_rate_to_settle(double angle) const {
  const double rate = settling_rate(settling_share * turn_acceleration, response, std::abs(angle));
  return std::copysign(std::min(rate, turn_rate), angle);
}

Mobility Mobility::at(double present_speed, double max_speed) const {
  Mobility now = *this;
  now.speed = std::min(speed, std::max(least_speed, max_speed));
  now.horizon =
      std::max(horizon, stopping_times * present_speed / std::min(braking, 2 * acceleration));
  return now;
}

Mobility mobility_of(const World& world, BodyId robot) {
  return mobility_of(world, world.spec_of(robot));
}

Mobility mobility_of(const World& world, const RobotSpec& spec) {
  const Limits& limits = spec.limits;
  const DriveModel drive(spec);
  const Cones cones = cones_of(spec);
  const double acceleration = std::min(drive.top_acceleration(), highest_acceleration);
  const double braking =
      std::min({limits.max_braking, cones.wheel_force / cones.linear_load, highest_acceleration});
  return {
      .speed = drive.top_speed(),
      .acceleration = acceleration,
      .braking = spec.is_differential() ? acceleration : braking,
      .turn_rate = std::min(limits.max_turn_rate, cones.top_rim_speed / spec.wheels.distance),
      .turn_acceleration =
          std::min({limits.max_turn_acceleration, cones.wheel_force / cones.angular_load,
                    highest_turn_acceleration}),
      .rim_speed = std::min(cones.top_rim_speed, drive.top_speed() + ample_rim_speed),
      .lever = cones.lever,
      .response = std::max(world.camera || spec.motors ? filtered_response : quickest_response,
                           response_ticks * world.dt()),
      .horizon = std::clamp(shortest_reach / drive.top_speed(), shortest_horizon, longest_horizon),
      .differential = spec.is_differential(),
      .most_change = drive.top_acceleration() > highest_acceleration
                         ? highest_acceleration * world.dt()
                         : unlimited};
}

}  // namespace omnipitch::navigation
