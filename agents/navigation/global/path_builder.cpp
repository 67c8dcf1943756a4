#include "omnipitch/agents/navigation/global/path_builder.h"

#include "omnipitch/agents/navigation/mapping/static_obstacles.h"

namespace omnipitch::navigation {
namespace {

constexpr double lead_time = 1.0;  // s for which a moving destination is trusted to hold its course
constexpr double target_gap = 0.03;  // m at which to pass a target, or to stay beside it
constexpr double caught_gap = 0.9 * arrival_distance;
constexpr double escort_gap = 0.25;        // m, for a robot
constexpr double brush_speed = 2.0;        // m/s, relative to the target
constexpr double least_pass_speed = 0.05;  // m/s; anything slower is a stop
constexpr double funnel = 0.15;        // the widest slant, off the line, that still leads on to it
constexpr double close_time = 0.1;     // s before the point
constexpr double enough_speed = 0.75;  // share of the speed asked
constexpr double lined_up = 0.04;      // m from the line along which to pass

/// Goes to the start of a run-up, passes `point` with `velocity`, and stops beyond it.
LocalPath pass_through(Vec2 point, Vec2 velocity, const BodyState& robot, const Mobility& mobility,
                       const Bounds& bounds) {
  const Vec2 along = unit(velocity);
  const double speed = std::min(length(velocity), mobility.speed);
  const double run_up = square(speed) / (2 * mobility.acceleration) + 3 * lined_up;
  const double run_out =
      square(speed) / (2 * mobility.planned_braking()) + mobility.response * speed;
  const std::array points{bounds.nearest(point - along * run_up), point,
                          bounds.nearest(point + along * run_out)};
  const auto path_from = [&](std::size_t next) {
    LocalPath path =
        make_local_path(robot.position, std::span(points).subspan(next), mobility, speed);
    path.strict = true;
    return path;
  };

  const Vec2 place = to_frame(robot.position - point, along);
  const Vec2 motion = to_frame(robot.velocity, along);
  const bool on_line = std::abs(place.y) < lined_up + funnel * std::abs(place.x) &&
                       std::abs(motion.y) < funnel * (speed + std::abs(motion.x));
  const double reachable =
      std::sqrt(square(motion.x) + 2 * mobility.acceleration * std::abs(place.x));
  // From close by, aiming at the point itself would swing the velocity about.
  const bool is_close = place.x > -close_time * speed;
  if (on_line && !is_close && reachable > enough_speed * speed) return path_from(1);
  if (on_line && is_close && place.x < run_out + run_up &&
      motion.x > (place.x < 0.0 ? speed / 4 : -speed / 4)) {
    return path_from(2);
  }

  // Only a stop at the start of the run-up brings the robot out of a turn exactly on the line.
  return make_local_path(robot.position, std::span(points).first(1), mobility, speed);
}

}  // namespace

Vec2 PathBuilder::destination(const Observation& now, const MoveRequest& request) const {
  if (!request.target) return request.destination;
  return now.body(now.body(*request.target).present ? *request.target : robot_).position;
}

LocalPath PathBuilder::build(const Observation& now, const MoveRequest& request,
                             const Mobility& mobility, std::span<const Vec2> route, bool is_whole,
                             const Bounds& bounds) {
  const BodyState& robot = now.body(robot_);
  const bool sees_target = request.target && now.body(*request.target).present;
  Vec2 drift = request.destination_velocity;
  if (request.target) drift = sees_target ? now.body(*request.target).velocity : Vec2{};
  if (caught_ != request.target) caught_.reset();

  LocalPath path = make_local_path(robot.position, route, mobility, unlimited);
  if (route.size() > 1 || !is_whole) return path;

  if (!request.target && drift == Vec2{} && length(request.arrival_velocity) > least_pass_speed) {
    return pass_through(route.back(), request.arrival_velocity, robot, mobility,
                        bounds.grown(-tight_gap));
  }

  // What is far off will have turned by the time the robot is there, so it is led only so far.
  const double time_to_go = path.length_left() / mobility.speed;
  const bool is_free = distance(route.back(), destination(now, request)) < arrival_distance;
  if (is_free || sees_target) path.drift = drift * (lead_time / std::max(time_to_go, lead_time));
  if (sees_target) close_in(path, now, *request.target, route.back());
  return path;
}

/// Braking for a target is slow, and running into it is a collision. So the robot first passes it
/// closely at speed, and only then matches its velocity.
void PathBuilder::close_in(LocalPath& path, const Observation& now, BodyId target, Vec2 route_end) {
  const Vec2 destination = now.body(target).position;
  const BodyState& robot = now.body(robot_);
  const double contact = now.world.bodies[robot_].radius + now.world.bodies[target].radius;
  const Vec2 offset = destination - robot.position;
  if (length(offset) < contact + caught_gap) caught_ = target;

  // A target that stands against a wall is still to be had, though the robot could not stand there.
  path.standoff = contact + target_gap;
  if (distance(route_end, destination) > path.standoff) {
    path.standoff = 0.0;
    path.drift = {};
    return;
  }
  path.waypoints[0].position = offset;
  if (caught_) {
    // Any nearer, and a robot would keep shying away from its escort.
    if (now.world.bodies[target].kind == BodyKind::Robot) path.standoff = contact + escort_gap;
    return;
  }
  path.waypoints[0].speed = brush_speed;
  path.brush_side = cross(offset, robot.velocity - path.drift) > 0.0 ? 1.0 : -1.0;
}

}  // namespace omnipitch::navigation
