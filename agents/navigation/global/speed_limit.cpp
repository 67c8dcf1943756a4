#include "omnipitch/agents/navigation/global/speed_limit.h"

namespace omnipitch::navigation {
namespace {

// Shares of the robot's limits that a route uses. The rest is for corrections.
constexpr double cornering_share = 0.96;
constexpr double turning_share = 0.8;
constexpr double slowing_share = 0.96;

constexpr double squeezing_speed = 0.4;  // m/s, with no room to spare
constexpr double drift_time = 0.05;      // s: each m/s more needs this many metres of room

}  // namespace

double speed_limit(const Mobility& mobility, const RouteShape& shape) {
  const double curvature = std::abs(shape.curvature) + 1e-9;
  double limit =
      std::min({mobility.speed, std::sqrt(cornering_share * mobility.acceleration / curvature),
                squeezing_speed +
                    std::max(shape.spare_room, 0.0) / std::max(drift_time, mobility.response)});
  if (mobility.differential) {
    limit = std::min({limit, turning_share * mobility.turn_rate / curvature,
                      mobility.rim_speed / (1 + mobility.lever * curvature),
                      std::sqrt(turning_share * mobility.turn_acceleration /
                                (std::abs(shape.curvature_change) + 1e-9))});
  }
  return limit;
}

double speed_to_brake_to(const Mobility& mobility, double speed, double curvature, double length) {
  const double cornering = square(speed) * std::abs(curvature) / mobility.acceleration;
  const double braking =
      slowing_share * mobility.braking * std::sqrt(std::max(1 - square(cornering), 0.1));
  return std::sqrt(square(speed) + 2 * braking * length);
}

}  // namespace omnipitch::navigation
