#include "omnipitch/agents/navigation/guidance/open_guidance.h"

namespace omnipitch::navigation {
namespace {

constexpr double nudge_after = 2.0;    // s without progress
constexpr double nudge_for = 1.0;      // s
constexpr double nudging_speed = 0.4;  // m/s

constexpr double map_check_period = 0.2;  // s
constexpr double clutter_range = 3.0;     // m
constexpr int least_clutter = 12;         // obstacles at rest; the sampler heeds only a few more
constexpr double meeting_range = 1.5;     // m
constexpr double camera_settling = 0.5;   // s; until then a camera shows everything at rest

/// Never in a match: nothing there makes a lane, and its zones move all the time.
double first_map_check(const World& world, BodyId robot) {
  if (world.bodies[robot].team != Team::None) return unlimited;
  return world.camera ? world.camera->delay + camera_settling : 0.0;
}

}  // namespace

OpenGuidance::OpenGuidance(const World& world, BodyId robot, const NavigatorConfig& config)
    : config_(config),
      robot_(robot),
      top_mobility_(mobility_of(world, robot)),
      mobility_(top_mobility_),
      obstacles_(world, robot, config.padding),
      planner_(config.routing),
      path_builder_(robot),
      next_map_check_(first_map_check(world, robot)) {}

PlanningContext OpenGuidance::plan(const Estimator& estimator, const MoveRequest& request) {
  const Observation& now = estimator.now();
  const BodyState& robot = now.body(robot_);

  // Where parked robots bar every way, edging up to them makes those that can dodge do so.
  if (planner_.barred_by_robots() && progress_.stalled_for() > nudge_after)
    nudging_until_ = now.time + nudge_for;
  const bool nudging = now.time < nudging_until_;
  mobility_ = top_mobility_.at(length(robot.velocity),
                               std::min(request.max_speed, nudging ? nudging_speed : unlimited));
  obstacles_.update(estimator, request);

  // Robots that stand still usually move on, so the route ignores them until it is held up.
  const auto scope = progress_.was_held_up() ? StaticObstacles::Scope::StillRobots
                                             : StaticObstacles::Scope::StillObstacles;
  const Vec2 destination = path_builder_.destination(now, request);
  const Vec2 momentum = robot.velocity * (length(robot.velocity) / (2 * mobility_.braking));
  route_ = planner_.update(obstacles_, {now.time, robot.position, momentum, destination, scope});
  path_ = path_builder_.build(now, request, mobility_, route_, true,
                              {-obstacles_.bounds(), obstacles_.bounds()});
  progress_.update(now.time, destination, path_.length_left(), mobility_.speed);

  return {.config = config_,
          .estimator = estimator,
          .robot = robot_,
          .request = request,
          .obstacles = &obstacles_,
          .mobility = mobility_,
          .path = path_,
          .caution = progress_.caution(),
          .awaited = planner_.awaited(),
          .nudging = nudging};
}

Command OpenGuidance::command(const PlanningContext& context, const Rollout& rollout,
                              const Manoeuvre& manoeuvre) {
  return with_heading(rollout.command(manoeuvre), context, manoeuvre, context.request.facing);
}

bool OpenGuidance::needs_map(const Estimator& estimator, const MoveRequest& request) {
  const Observation& now = estimator.now();
  if (now.time < next_map_check_) return false;
  next_map_check_ = now.time + map_check_period;
  obstacles_.update(estimator, request);
  obstacles_.set_scope(StaticObstacles::Scope::StillObstacles);

  // A place is narrow if a robot could stand on neither side of another.
  const Vec2 here = now.body(robot_).position;
  const auto is_narrow = [&](Vec2 place, double width) {
    const StaticObstacles::Nearest nearest = obstacles_.nearest(place, width);
    if (nearest.gap >= width) return false;
    const Vec2 beside = place + nearest.zone.outward(place) * width;
    return obstacles_.nearest(beside, 0.0).gap < 0.0 || obstacles_.gap_to_bounds(beside) < 0.0;
  };

  int clutter = 0;
  bool meets_in_lane = false;
  now.neighbours.for_each_near(here, clutter_range, [&](BodyId id) {
    const Body& body = now.world.bodies[id];
    if (body.kind == BodyKind::Obstacle && stands_still(estimator, id)) ++clutter;
    if (body.kind != BodyKind::Robot || id == robot_ || meets_in_lane) return;
    const Vec2 there = now.body(id).position;
    const double width = now.world.bodies[robot_].radius + body.radius + config_.routing.clearance;
    meets_in_lane =
        distance(here, there) < meeting_range + width &&
        (is_narrow(here, width) || is_narrow(there, width) || is_narrow((here + there) / 2, width));
  });
  if (!meets_in_lane && clutter < least_clutter) return false;

  next_map_check_ = now.time;
  return can_stop_straight(now.body(robot_));
}

/// The map's `CollisionMonitor` counts on that, and would brake into a wall in the midst of a turn.
bool OpenGuidance::can_stop_straight(const BodyState& robot) const {
  const Vec2 stop =
      robot.position + robot.velocity * (length(robot.velocity) / (2 * mobility_.braking));
  const auto depth_at = [&](Vec2 place) {
    return -std::min({obstacles_.nearest(place, 0.0).gap, obstacles_.gap_to_bounds(place), 0.0});
  };
  return depth_at(stop) <= depth_at(robot.position) &&
         !obstacles_.find_across({robot.position, stop}, 0.0);
}

}  // namespace omnipitch::navigation
