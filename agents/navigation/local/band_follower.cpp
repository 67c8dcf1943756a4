#include "omnipitch/agents/navigation/local/band_follower.h"

namespace omnipitch::navigation {
namespace {

constexpr double cross_track_gain = 4.0;  // 1/s at which a sideways error decays
constexpr double steering_speed = 0.4;    // m/s; a slower robot steers as if it had this speed
constexpr double stopping_angle = 0.8;    // rad off its heading at which a robot turns on the spot
constexpr double backing_speed = 0.5;     // m/s

Command follow_omni(const ElasticBand::Point& ahead, double offset, const BodyState& robot,
                    const Mobility& mobility) {
  const Vec2 wanted = at_most(Vec2{ahead.speed, cross_track_gain * offset}, mobility.speed);
  Vec2 change = wanted - to_frame(robot.velocity, ahead.tangent);

  // A drive spreads its effort in proportion to the errors. Staying on the band comes first.
  const double budget = mobility.acceleration * mobility.response;
  if (change.x > 0.0 && length(change) > budget) {
    const double spare = std::sqrt(std::max(square(budget) - square(change.y), 0.0));
    change.x = std::min(change.x, std::max(spare, std::abs(change.y) / 4));
  }
  return {.velocity =
              robot.velocity + at_most(from_frame(change, ahead.tangent), mobility.most_change)};
}

Command follow_differential(const ElasticBand::Point& here, const ElasticBand::Point& ahead,
                            double offset, const BodyState& robot, const Mobility& mobility,
                            bool can_turn) {
  const double speed = length(robot.velocity);
  const Vec2 course =
      from_frame({std::max(speed, steering_speed), cross_track_gain * offset}, here.tangent);
  double error = wrap_angle(angle_of(course) - robot.heading);
  const bool reverses = !can_turn && std::abs(error) > 0.6 * pi;
  if (reverses) error = wrap_angle(error + pi);

  const double turning = speed * ahead.curvature;
  error -= (robot.omega - turning) * mobility.response;
  const double forwards = ahead.speed * std::max(0.0, 1 - square(error / stopping_angle));
  return {.mode = CommandMode::Local,
          .velocity = {reverses ? -std::min(forwards, backing_speed) : forwards, 0.0},
          .omega = turning + mobility.turn_rate_to_settle(error / 2)};
}

}  // namespace

Command follow_band(const ElasticBand& band, const BodyState& robot, const Mobility& mobility,
                    double pace, bool can_turn) {
  const ElasticBand::Point here = band.at(0.0);
  ElasticBand::Point ahead = band.at(length(robot.velocity) * mobility.response);
  ahead.speed = std::min(ahead.speed, mobility.speed) * pace;
  const double offset = cross(here.tangent, here.position - robot.position);
  return mobility.differential ? follow_differential(here, ahead, offset, robot, mobility, can_turn)
                               : follow_omni(ahead, offset, robot, mobility);
}

}  // namespace omnipitch::navigation
