#pragma once

#include <map>
#include <optional>

#include "omnipitch/core/routing/free_space.h"
#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// The least that a task could take, with nothing moving in the way.
struct BestTrip {
  double length = 0.0;  // m of the shortest path, up to the goal's tolerance
  double time = 0.0;    // s along it from rest, within the limits of speed and acceleration
};

/// In s, to cover `length` m from rest, without braking at the end.
[[nodiscard]] double least_time(double length, const Limits& limits);

/// Finds shortest paths among a scenario's walls and the obstacles that never move. A robot that is
/// not round counts as the largest disc within it, so no way that it could take is missed.
class BestTrips {
 public:
  /// Keeps both references. `start` is that of one run.
  BestTrips(const Scenario& scenario, const Scene& start);

  /// To within `tolerance` m of each goal in turn. Nothing without goals, where there is no way, or
  /// where the robot is there already.
  [[nodiscard]] std::optional<BestTrip> of(BodyId robot, std::span<const Vec2> goals,
                                           double tolerance);

 private:
  const World& world_;
  const Scene& start_;
  std::vector<Disc> still_obstacles_;
  std::map<double, FreeSpace> spaces_;  // by radius
};

}  // namespace omnipitch
