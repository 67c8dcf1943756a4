#pragma once

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/mapping/obstacle_map.h"
#include "omnipitch/agents/navigation/mapping/static_obstacles.h"

namespace omnipitch::navigation {

/// What the local planner of one robot reads in one tick.
struct PlanningContext {
  const NavigatorConfig& config;
  const Estimator& estimator;
  BodyId robot;
  const MoveRequest& request;
  const StaticObstacles* obstacles = nullptr;  // in the open,
  const ObstacleMap* map = nullptr;            // or else on a map
  const Mobility& mobility;
  const LocalPath& path;
  double caution;               // scales the margins, from 1 down to nearly 0
  std::optional<Vec2> awaited;  // where an obstacle stands that the robot is waiting to see go
  bool ignores_robots = false;  // only the collision monitor keeps it off them
  bool nudging = false;         // it edges up to other robots, and counts on them to make room
};

}  // namespace omnipitch::navigation
