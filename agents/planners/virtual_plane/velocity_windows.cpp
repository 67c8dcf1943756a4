#include "omnipitch/agents/planners/virtual_plane/velocity_windows.h"

namespace omnipitch {
namespace {

constexpr double edge_clearance = 0.03;  // rad between the virtual heading and its cone

// With a lead of a quarter turn or more, the robot would never get nearer.
constexpr double max_navigation_lead = 1.3;  // rad

bool is_in_window(const Course& course, std::span<const CollisionCone> cones) {
  const Vec2 velocity = course.velocity();
  return std::ranges::none_of(
      cones, [&](const CollisionCone& cone) { return is_collision_course(velocity, cone); });
}

/// The cheapest free course among those that `course_for(virtual_heading, obstacle_velocity)` gives
/// for the cones' edges. Every edge of a window is one of them.
template <class CourseFor, class Cost>
std::optional<FreeCourse> cheapest_edge(const Course& wanted, std::span<const CollisionCone> cones,
                                        CourseFor course_for, Cost cost) {
  if (is_in_window(wanted, cones)) return FreeCourse{.course = wanted};

  std::optional<FreeCourse> best;
  for (const CollisionCone& cone : cones) {
    for (const double side : {1.0, -1.0}) {
      const std::optional<Course> course =
          course_for(cone.beside(side, edge_clearance), cone.velocity);
      if (!course || (best && cost(*course) >= cost(best->course))) continue;
      if (is_in_window(*course, cones)) best = {.course = *course, .side = side};
    }
  }
  return best;
}

}  // namespace

bool is_collision_course(Vec2 velocity, const CollisionCone& cone) {
  const Vec2 relative = velocity - cone.velocity;
  return relative != Vec2{} && cone.contains(angle_of(relative));
}

std::optional<double> heading_for(double virtual_heading, double speed, Vec2 obstacle_velocity) {
  const Vec2 obstacle = to_frame(obstacle_velocity, direction(virtual_heading));
  if (std::abs(obstacle.y) >= speed) return std::nullopt;
  const double lead = std::asin(obstacle.y / speed);
  if (speed * std::cos(lead) <= obstacle.x) return std::nullopt;  // it would point the opposite way
  return wrap_angle(virtual_heading + lead);
}

std::optional<double> speed_for(double virtual_heading, double heading, Vec2 obstacle_velocity) {
  const Vec2 obstacle = to_frame(obstacle_velocity, direction(virtual_heading));
  const Vec2 along = direction(heading - virtual_heading);
  if (along.y == 0.0) return std::nullopt;
  const double speed = obstacle.y / along.y;
  if (speed < 0.0 || speed * along.x <= obstacle.x) return std::nullopt;
  return speed;
}

std::optional<FreeCourse> choose_heading(const Course& wanted, double present_heading,
                                         std::span<const CollisionCone> cones) {
  const auto course_for = [&](double virtual_heading, Vec2 obstacle) -> std::optional<Course> {
    const std::optional<double> heading = heading_for(virtual_heading, wanted.speed, obstacle);
    if (!heading) return std::nullopt;
    return Course{.heading = *heading, .speed = wanted.speed};
  };
  return cheapest_edge(wanted, cones, course_for, [&](const Course& course) {
    return std::abs(wrap_angle(course.heading - present_heading)) +
           std::abs(wrap_angle(course.heading - wanted.heading));
  });
}

std::optional<FreeCourse> choose_speed(const Course& wanted, double present_speed, double top_speed,
                                       std::span<const CollisionCone> cones) {
  const auto course_for = [&](double virtual_heading, Vec2 obstacle) -> std::optional<Course> {
    const std::optional<double> speed = speed_for(virtual_heading, wanted.heading, obstacle);
    if (!speed || *speed > top_speed) return std::nullopt;
    return Course{.heading = wanted.heading, .speed = *speed};
  };
  return cheapest_edge(wanted, cones, course_for, [&](const Course& course) {
    return std::abs(course.speed - present_speed) + std::abs(course.speed - wanted.speed);
  });
}

double linear_navigation(double phi, double gain, double final_heading) {
  const double lead = (gain - 1.0) * wrap_angle(phi - final_heading);
  return wrap_angle(phi + std::clamp(lead, -max_navigation_lead, max_navigation_lead));
}

}  // namespace omnipitch
