#include "omnipitch/agents/navigator/mobility.h"

#include "omnipitch/agents/navigator/tuning.h"
#include "omnipitch/core/drive_model.h"

namespace omnipitch::navigation {
namespace {

constexpr double instant = 60.0;  // in SI units, stands in for a limit that a model does not have
constexpr double least_speed = 0.01;  // m/s
constexpr double braking_share = 0.92;
constexpr double quickest_response = 0.03;  // s
constexpr double filtered_response = 0.06;  // s; slower, so as not to chase a camera's noise
constexpr double longest_horizon = 2.2;     // s, unless it takes longer to stop
constexpr double shortest_reach = 1.4;      // m that a rollout should cover
constexpr double stopping_times = 1.6;      // in one horizon

}  // namespace

double Mobility::planned_braking() const { return braking_share * braking; }

Mobility Mobility::capped(double max_speed) const {
  Mobility slower = *this;
  slower.speed = std::min(speed, std::max(least_speed, max_speed));
  return slower;
}

Mobility mobility_of(const World& world, BodyId robot) {
  const RobotSpec& spec = world.spec_of(robot);
  const Limits& limits = spec.limits;
  const DriveModel drive(spec);
  const Cones cones = cones_of(spec);
  const double acceleration = std::min(drive.top_acceleration(), instant);
  const double braking =
      std::min({limits.max_braking, cones.wheel_force / cones.linear_load, instant});
  return {.speed = drive.top_speed(),
          .acceleration = acceleration,
          .braking = spec.is_differential() ? acceleration : braking,
          .turn_rate = std::min(limits.max_turn_rate, cones.top_rim_speed / spec.wheels.distance),
          .turn_acceleration = std::min(
              {limits.max_turn_acceleration, cones.wheel_force / cones.angular_load, 5 * instant}),
          .rim_speed = std::min(cones.top_rim_speed, drive.top_speed() + instant),
          .lever = cones.lever,
          .response = std::max(world.camera || spec.motors ? filtered_response : quickest_response,
                               1.5 * world.dt()),
          .horizon = std::max({tuning::horizon,
                               std::min(shortest_reach / drive.top_speed(), longest_horizon),
                               stopping_times * drive.top_speed() /
                                   std::min(braking, tuning::horizon_brake * acceleration)}),
          .differential = spec.is_differential()};
}

}  // namespace omnipitch::navigation
