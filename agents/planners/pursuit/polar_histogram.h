#pragma once

#include "omnipitch/agents/planners/common/collision_cone.h"
#include "omnipitch/agents/planners/pursuit/guidance_laws.h"

namespace omnipitch {

/// The directions that the obstacles in the active region block, and the deviation procedure that
/// leads round them. It knows angles only: every obstacle seems to stand still.
class PolarHistogram {
 public:
  explicit PolarHistogram(const ActiveRegion& active_region) : active_region_(active_region) {}

  /// `heading` if it is free, else the direction of the deviation point M; none if all are blocked.
  [[nodiscard]] std::optional<double> deviate(const PlannerInput& input,
                                              const TargetKinematics& target, double heading);

  /// 1 while deviating to the left, -1 to the right, else 0.
  [[nodiscard]] double side() const { return side_; }

  void draw(Canvas& canvas, Vec2 robot) const;

  void persist(Archive& archive) { archive(side_); }

 private:
  [[nodiscard]] const CollisionCone* find_blocker(double angle) const;

  /// The turn from `angle` towards `side` to the first free direction; `unlimited` without one.
  [[nodiscard]] double turn_to_free(double angle, double side) const;

  ActiveRegion active_region_;
  std::vector<CollisionCone> cones_;
  double side_ = 0.0;
  std::optional<Vec2> deviation_point_;  // m from the robot
};

}  // namespace omnipitch
