#pragma once

#include <vector>

#include "omnipitch/agents/planners/common/single_robot_planner.h"
#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// The directions in which a point runs into a grown obstacle that stands still.
struct CollisionCone {
  double bearing = 0.0;     // rad, of its axis
  double half_width = 0.0;  // rad; a quarter turn from inside the obstacle
  double distance = 0.0;    // m to the obstacle's centre, or to the nearest point of a wall
  Vec2 velocity;            // m/s, the obstacle's

  [[nodiscard]] bool contains(double angle) const {
    return std::abs(wrap_angle(angle - bearing)) < half_width;
  }

  /// The direction `clearance` radians outside its left (`side` 1) or right (-1) edge.
  [[nodiscard]] double beside(double side, double clearance) const {
    return wrap_angle(bearing + side * (half_width + clearance));
  }
};

/// The cone tangent to a disc of `radius` that lies at `offset` from the point.
[[nodiscard]] CollisionCone cone_around(Vec2 offset, double radius);

/// Joins overlapping cones from the index `first` on, which are all of things that stand still.
/// They cover the same directions as before.
void merge_overlapping(std::vector<CollisionCone>& cones, std::size_t first);

/// The disc around the robot in which obstacles are avoided.
struct ActiveRegion {
  double range = 1.5;   // m from the robot's hull
  double margin = 0.1;  // m by which everything is grown, beyond the robot's radius
};

/// `params` with the two that `read_active_region` reads.
[[nodiscard]] std::vector<ParamSpec> with_active_region_params(std::vector<ParamSpec> params);
[[nodiscard]] ActiveRegion read_active_region(const Params& params);

/// Replaces `cones` with one for each body and wall that is in range and no further off than the
/// destination. Where the walls are many, their cones are merged.
void find_cones(const PlannerInput& input, const ActiveRegion& active_region,
                std::vector<CollisionCone>& cones);

/// Fills the cone out to `reach` metres from `apex`.
void draw_cone(Layer& layer, Vec2 apex, const CollisionCone& cone, double reach, Colour colour);

}  // namespace omnipitch
