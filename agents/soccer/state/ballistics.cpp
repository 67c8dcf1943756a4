#include "omnipitch/agents/soccer/state/ballistics.h"

#include <algorithm>

namespace omnipitch::soccer {

double kick_speed_for(const BallSpec& spec, double range, double arrival_speed) {
  // It arrives either still sliding or already rolling, whichever takes the softer kick.
  const double kept = square(spec.rolling_ratio);
  const double sliding = square(arrival_speed) + 2 * spec.sliding_decel * range;
  const auto rolling_under = [&](double decel) {
    return (square(arrival_speed) + 2 * decel * range) /
           (kept + (1 - kept) * decel / spec.sliding_decel);
  };
  // Drag is taken at the mean of the squared speeds at both ends of the roll.
  double rolling = rolling_under(spec.rolling_decel);
  for (int round = 0; round < 2 && spec.rolling_drag > 0.0; ++round) {
    const double squared_speed = (kept * rolling + square(arrival_speed)) / 2;
    rolling = rolling_under(spec.rolling_decel + spec.rolling_drag * squared_speed);
  }
  return std::sqrt(std::min(sliding, rolling));
}

double chip_speed_for(double range) {
  return std::sqrt(gravity * range / std::sin(2 * chip_angle));
}

double chip_flight_for(const BallSpec& spec, double range) {
  // The hops after the first make a geometric series.
  const double second_hop = spec.first_bounce_carry * spec.bounce;
  const double ratio = spec.later_bounce_carry * spec.later_bounce.value_or(spec.bounce);
  return range / (1 + second_hop / (1 - ratio));
}

double time_to_cover(const BallSpec& spec, double speed, double range) {
  const double roll_speed = spec.rolling_ratio * speed;
  const double slide = (square(speed) - square(roll_speed)) / (2 * spec.sliding_decel);
  if (range <= slide) {
    return (speed - std::sqrt(square(speed) - 2 * spec.sliding_decel * range)) / spec.sliding_decel;
  }
  const double final_speed = speed_after_rolling(spec, roll_speed, range - slide);
  if (final_speed == 0.0) return unlimited;
  return (speed - roll_speed) / spec.sliding_decel + rolling_time(spec, roll_speed, final_speed);
}

Vec2 facing_for_kick(Vec2 aim, double speed, Vec2 carried) {
  // The kick and the part of `carried` that lies across it add up to a vector along `aim`.
  Vec2 facing = aim;
  for (int round = 0; round < 3 && carried != Vec2{}; ++round) {
    facing = from_frame(unit({speed, -cross(facing, carried)}), aim);
  }
  return facing;
}

}  // namespace omnipitch::soccer
