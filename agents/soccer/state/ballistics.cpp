#include "omnipitch/agents/soccer/state/ballistics.h"

#include <algorithm>

namespace omnipitch::soccer {

double kick_speed_for(const BallSpec& spec, double range, double arrival_speed) {
  // It arrives either still sliding or already rolling, whichever takes the softer kick.
  const double kept = square(spec.rolling_ratio);
  const double sliding = square(arrival_speed) + 2 * spec.sliding_decel * range;
  const double rolling = (square(arrival_speed) + 2 * spec.rolling_decel * range) /
                         (kept + (1 - kept) * spec.rolling_decel / spec.sliding_decel);
  return std::sqrt(std::min(sliding, rolling));
}

double chip_speed_for(double range) {
  return std::sqrt(gravity * range / std::sin(2 * chip_angle));
}

double chip_flight_for(const BallSpec& spec, double range) {
  // The hops after the first make a geometric series.
  const double second_hop = spec.first_bounce_carry * spec.bounce;
  return range / (1 + second_hop / (1 - spec.later_bounce_carry * spec.bounce));
}

double time_to_cover(const BallSpec& spec, double speed, double range) {
  const double roll_speed = spec.rolling_ratio * speed;
  const double slide = (square(speed) - square(roll_speed)) / (2 * spec.sliding_decel);
  if (range <= slide) {
    return (speed - std::sqrt(square(speed) - 2 * spec.sliding_decel * range)) / spec.sliding_decel;
  }
  const double left = square(roll_speed) - 2 * spec.rolling_decel * (range - slide);
  if (left < 0.0) return unlimited;
  return (speed - roll_speed) / spec.sliding_decel +
         (roll_speed - std::sqrt(left)) / spec.rolling_decel;
}

}  // namespace omnipitch::soccer
