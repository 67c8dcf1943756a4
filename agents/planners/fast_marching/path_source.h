#pragma once

#include <optional>
#include <span>

#include "omnipitch/agents/planners/common/single_robot_planner.h"

namespace omnipitch {

/// What makes the paths that `fast-marching` follows.
class PathSource {
 public:
  virtual ~PathSource() = default;

  /// The task has changed.
  virtual void restart() = 0;

  /// Call in each tick. Returns a new path if there is one, which is empty where there is no way.
  /// It lasts until the next is returned. `scan_map` is null unless the robot sees by lidar alone.
  [[nodiscard]] virtual std::optional<std::span<const Vec2>> update(const PlannerInput& input,
                                                                    const ScanMap* scan_map) = 0;

  /// In m, from `point` to the grown obstacles.
  [[nodiscard]] virtual double clearance(Vec2 point) const = 0;

  virtual void persist(Archive& archive) = 0;
};

}  // namespace omnipitch
