#pragma once

#include <map>

#include "omnipitch/core/routing/regions.h"
#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// The obstacles that stand on one spot throughout a run. Those that the seed scatters count only
/// if a `scene` of that run is given, and then all are taken from where it has them.
[[nodiscard]] std::vector<Disc> still_obstacles(const Scenario& scenario,
                                                const Scene* scene = nullptr);

/// Tells where robots cannot get, because of walls, a map's blocked space and still obstacles.
/// Only the first question about each size of robot takes time.
class Reachability {
 public:
  /// Keeps the scenario. `scene` is as for `still_obstacles`.
  explicit Reachability(const Scenario& scenario, const Scene* scene = nullptr);
  Reachability(const Reachability&) = delete;
  Reachability& operator=(const Reachability&) = delete;

  /// False only where the robot surely cannot get from `from` to within its goal tolerance of `to`.
  /// One that is not round counts as the largest disc within it. For one that starts in something,
  /// and so will be pushed out who knows where, it is true.
  [[nodiscard]] bool has_route(BodyId robot, Vec2 from, Vec2 to);
  /// The same for getting its centre into `goal`.
  [[nodiscard]] bool has_route_into(BodyId robot, Vec2 from, const Disc& goal);

 private:
  [[nodiscard]] const Regions& regions_for(double radius);

  const Scenario& scenario_;
  std::vector<Disc> obstacles_;
  double largest_radius_ = 0.0;        // m
  std::map<double, Regions> regions_;  // by radius
};

}  // namespace omnipitch
