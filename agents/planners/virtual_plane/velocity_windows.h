#pragma once

#include <optional>
#include <span>

#include "omnipitch/agents/planners/common/collision_cone.h"
#include "omnipitch/agents/planners/common/course_controller.h"

namespace omnipitch {

// In an obstacle's virtual plane it stands still, and the virtual robot has the real robot's
// velocity minus the obstacle's.

/// Whether the virtual robot heads into the cone.
[[nodiscard]] bool is_collision_course(Vec2 velocity, const CollisionCone& cone);

/// The real heading at `speed` that gives the virtual robot `virtual_heading`, if there is one.
[[nodiscard]] std::optional<double> heading_for(double virtual_heading, double speed,
                                                Vec2 obstacle_velocity);

/// The real speed on `heading` that does so, if there is one.
[[nodiscard]] std::optional<double> speed_for(double virtual_heading, double heading,
                                              Vec2 obstacle_velocity);

/// A course in a window: what the cones of all obstacles leave free.
struct FreeCourse {
  Course course;
  double side = 0.0;  // 1 or -1: the edge of a cone that the virtual robot passes; 0 for none
};

/// `wanted` if it is free, else the edge of the heading window that asks for the least turning from
/// `present_heading` and back to `wanted`. None if the window is shut.
[[nodiscard]] std::optional<FreeCourse> choose_heading(const Course& wanted, double present_heading,
                                                       std::span<const CollisionCone> cones);

/// The same in the speed window, which reaches from rest to `top_speed`.
[[nodiscard]] std::optional<FreeCourse> choose_speed(const Course& wanted, double present_speed,
                                                     double top_speed,
                                                     std::span<const CollisionCone> cones);

/// The linear navigation law without its decaying term: M phi + c1, where phi is the line-of-sight
/// angle. c1 = (1 - M) `final_heading`, so that the robot arrives on that heading.
[[nodiscard]] double linear_navigation(double phi, double gain, double final_heading);

}  // namespace omnipitch
