#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/global/global_planner.h"

namespace omnipitch::navigation {

/// Turns a request into a path: round the obstacles to a place, through it, or up to a body.
class PathBuilder {
 public:
  PathBuilder(BodyId robot, const NavigatorConfig::Routing& config)
      : robot_(robot), planner_(config) {}

  [[nodiscard]] LocalPath build_path(const Observation& now, const MoveRequest& request,
                                     const Mobility& mobility, StaticObstacles& obstacles,
                                     StaticObstacles::Scope scope);

  /// Where the last path was asked to lead, in m.
  [[nodiscard]] Vec2 destination() const { return destination_; }
  [[nodiscard]] std::span<const Vec2> route() const { return route_; }
  [[nodiscard]] std::optional<Vec2> awaited() const { return planner_.awaited(); }
  [[nodiscard]] bool barred_by_robots() const { return planner_.barred_by_robots(); }

 private:
  void close_in(LocalPath& path, const Observation& now, BodyId target);

  BodyId robot_;
  GlobalPlanner planner_;
  Vec2 destination_;
  std::span<const Vec2> route_;
  std::optional<BodyId> caught_;  // the target, once the robot has come up to it
};

}  // namespace omnipitch::navigation
