#include "omnipitch/agents/navigator/plotter.h"

#include "omnipitch/agents/navigator/tuning.h"

namespace omnipitch::navigation {
namespace {

constexpr double least_pass_speed = 0.05;  // m/s; anything slower is a stop
constexpr double lined_up = 0.04;          // m from the line along which to pass

/// Swings on to the line through `point` along `velocity`, passes the point and stops beyond it.
Course pass_through(Vec2 point, Vec2 velocity, Vec2 position, const Mobility& mobility,
                    const Barriers& barriers) {
  const Vec2 along = unit(velocity);
  const double speed = std::min(length(velocity), mobility.speed);
  const Vec2 local = to_frame(position - point, along);
  const double run_out = square(speed) / (2 * mobility.planned_braking());
  const double run_up = square(speed) / (2 * mobility.acceleration) + 2 * lined_up;
  const std::array points{barriers.within_bounds(point - along * run_up, tight_gap), point,
                          barriers.within_bounds(point + along * run_out, tight_gap)};

  const double off_line = std::abs(local.y) - lined_up;
  std::size_t next = 0;
  if (local.x < 0.0 && off_line < -local.x / 4) next = 1;
  if (local.x >= 0.0 && local.x < run_out + run_up && off_line < lined_up + local.x / 4) next = 2;
  return lay_course(position, std::span(points).subspan(next), mobility, speed);
}

}  // namespace

Course Plotter::plot(const Observation& now, const MoveRequest& request, const Mobility& mobility,
                     Barriers& barriers, Barriers::Scope scope) {
  const BodyState& robot = now.body(robot_);
  const bool sees_target = request.target && now.body(*request.target).present;
  destination_ = request.destination;
  Vec2 drift = request.destination_velocity;
  if (request.target) {
    destination_ = sees_target ? now.body(*request.target).position : robot.position;
    drift = sees_target ? now.body(*request.target).velocity : Vec2{};
  }
  if (caught_ != request.target) caught_.reset();

  const Vec2 momentum = robot.velocity * (length(robot.velocity) / (2 * mobility.braking));
  route_ = router_.update(barriers, {now.time, robot.position, momentum, destination_, scope});
  Course course = lay_course(robot.position, route_, mobility, unlimited);
  if (route_.size() > 1) return course;

  if (!request.target && drift == Vec2{} && length(request.arrival_velocity) > least_pass_speed) {
    return pass_through(route_.back(), request.arrival_velocity, robot.position, mobility,
                        barriers);
  }

  // What is far off will have turned by the time the robot is there, so it is led only so far.
  const double time_to_go = course.length_left() / mobility.speed;
  const bool is_free = distance(route_.back(), destination_) < arrival_distance;
  if (is_free || sees_target)
    course.drift = drift * (tuning::lead_time / std::max(time_to_go, tuning::lead_time));
  if (sees_target) close_in(course, now, *request.target);
  return course;
}

/// Braking for a target is slow, and running into it is a collision. So the robot first brushes
/// past it at speed, and only then falls in beside it.
void Plotter::close_in(Course& course, const Observation& now, BodyId target) {
  const BodyState& robot = now.body(robot_);
  const double contact = now.world.bodies[robot_].radius + now.world.bodies[target].radius;
  const Vec2 offset = destination_ - robot.position;
  if (length(offset) < contact + tuning::caught) caught_ = target;

  // A target that stands against a wall is still to be had, though the robot could not stand there.
  course.standoff = contact + tuning::standoff;
  if (distance(route_.back(), destination_) > course.standoff) {
    course.standoff = 0.0;
    course.drift = {};
    return;
  }
  course.waypoints[0].position = offset;
  if (caught_) return;
  course.waypoints[0].speed = tuning::brush_speed;
  course.brush_side = cross(offset, robot.velocity - course.drift) > 0.0 ? 1.0 : -1.0;
}

}  // namespace omnipitch::navigation
