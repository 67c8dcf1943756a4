#include "omnipitch/agents/navigation/guidance/map_guidance.h"

#include "omnipitch/agents/navigation/local/band_follower.h"
#include "omnipitch/core/routing/polyline.h"

namespace omnipitch::navigation {
namespace {

constexpr double watch_period = 0.1;        // s
constexpr double watch_range = 8.0;         // m within which standing robots shape a route
constexpr double setting_off = 0.5;         // s at the start, in which all robots stand
constexpr double final_approach = 0.2;      // m from the end, where the path follower takes over
constexpr double detour_tolerance = 0.03;   // m
constexpr double pull_forward_speed = 0.4;  // m/s
constexpr double wedged_after = 5.0;        // s, by when giving way should have helped
constexpr double slight_turn = 0.3;         // rad
constexpr double blind_pace = 0.15;         // of an omni drive, until it faces its way
constexpr double facing_enough = 0.8;       // rad

/// No faster than lets it stop within what its lidar can see.
Mobility sighted_mobility(const World& world, BodyId robot) {
  Mobility mobility = mobility_of(world, robot);
  const RobotSpec& spec = world.spec_of(robot);
  if (world.bodies[robot].sees != Sight::Lidar || spec.lidars.empty()) return mobility;

  const Lidar& lidar = spec.lidars.front();
  const double sight = std::max(lidar.range - spec.radius, lidar.range / 4) * 0.8;
  const double slack = mobility.braking * (1 / lidar.rate + mobility.response);
  mobility.speed =
      std::min(mobility.speed, std::sqrt(square(slack) + 2 * mobility.braking * sight) - slack);
  return mobility;
}

bool has_blind_side(const World& world, BodyId robot) {
  const std::vector<Lidar>& lidars = world.spec_of(robot).lidars;
  return world.bodies[robot].sees == Sight::Lidar && !lidars.empty() &&
         !lidars.front().is_all_round();
}

bool must_face_forwards(const World& world, BodyId robot) {
  const RobotSpec& spec = world.spec_of(robot);
  return !spec.is_differential() && (!spec.footprint.empty() || has_blind_side(world, robot));
}

}  // namespace

MapGuidance::MapGuidance(const World& world, BodyId robot, const NavigatorConfig& config,
                         std::uint64_t seed)
    : config_(config),
      robot_(robot),
      top_mobility_(sighted_mobility(world, robot)),
      mobility_(top_mobility_),
      bounds_(world.bounds().grown(-world.bodies[robot].radius)),
      faces_forwards_(must_face_forwards(world, robot)),
      map_(world, robot, config),
      planner_(map_, top_mobility_, config.routing),
      path_builder_(robot),
      give_way_(robot, map_, config.routing.give_way_after, derive_seed(seed, "give way")),
      back_up_(robot, map_, derive_seed(seed, "back up")),
      docking_(robot, map_),
      monitor_(world, robot, map_, top_mobility_, config.padding.robot) {}

PlanningContext MapGuidance::plan(const Estimator& estimator, const MoveRequest& request) {
  const Observation& now = estimator.now();
  const BodyState& robot = now.body(robot_);
  mobility_ = top_mobility_.at(length(robot.velocity), request.max_speed);
  map_.update(estimator, request);

  std::optional<Vec2> detour = give_way_.passing_place();
  if (!detour) detour = docking_.entry(robot, request);
  detour_ = {.destination = detour.value_or(Vec2{}), .tolerance = detour_tolerance};
  const MoveRequest& aim = detour ? detour_ : request;
  const Vec2 destination = path_builder_.destination(now, aim);
  progress_.allow_for(planner_.update({.time = now.time,
                                       .robot = robot,
                                       .destination = destination,
                                       .mobility = mobility_,
                                       .standing_robots = standing_robots_,
                                       .impatience = progress_.stalled_for()}));

  const ElasticBand& band = planner_.route();
  const Vec2 end = band.end();
  // A run-up leaves the route, so it begins as soon as the destination is in sight.
  runs_up_ = aim.arrival_velocity != Vec2{} &&
             map_.field().is_clear({robot.position, end}, map_.sizes().clearance);
  const std::span<const Vec2> corners = runs_up_ ? std::span(&end, 1) : band.corners();
  const bool is_whole = corners.back() == end;
  path_ = path_builder_.build(now, aim, mobility_, corners, is_whole, bounds_);
  if (!is_whole) {
    const double beyond = std::max(band.length_left() - path_.length_left(), 0.0);
    for (Waypoint& waypoint : std::span(path_.waypoints).first(path_.count))
      waypoint.remaining += beyond;
  }
  progress_.update(now.time, destination, path_.length_left(), mobility_.speed);
  if (now.time >= next_watch_) watch_robots(estimator, request);

  return {.config = config_,
          .estimator = estimator,
          .robot = robot_,
          .request = aim,
          .map = &map_,
          .mobility = mobility_,
          .path = path_,
          .caution = progress_.caution(),
          .ignores_robots = give_way_.is_in_single_file()};
}

void MapGuidance::watch_robots(const Estimator& estimator, const MoveRequest& request) {
  const Observation& now = estimator.now();
  next_watch_ = now.time + watch_period;

  bool has_company = false;
  standing_robots_.clear();
  now.neighbours.for_each_near(now.body(robot_).position, watch_range, [&](BodyId id) {
    if (id == robot_ || now.world.bodies[id].kind != BodyKind::Robot) return;
    has_company = true;
    if (now.time > setting_off && id != request.target && stands_still(estimator, id)) {
      standing_robots_.push_back(
          {now.body(id).position, now.world.bodies[id].radius + config_.padding.robot});
    }
  });
  if (!has_company && !give_way_.passing_place() && !give_way_.is_in_single_file()) return;

  const double look_ahead = 4 * map_.sizes().radius + mobility_.speed;
  give_way_.update(now, {.way_ahead = planner_.route().line_ahead(look_ahead),
                         .destination = path_builder_.destination(now, request),
                         .stalled_for = progress_.stalled_for()});
}

Command MapGuidance::command(const PlanningContext& context, const Rollout& rollout,
                             const Manoeuvre& manoeuvre) {
  const Observation& now = context.estimator.now();
  const BodyState& robot = now.body(robot_);
  const ElasticBand& band = planner_.route();

  if (const std::optional<Command> move = recover(context))
    return monitor_.filter(context.estimator, *move);

  const std::optional<double> heading = travel_heading(context);
  const bool is_blind = heading && std::abs(wrap_angle(*heading - robot.heading)) > facing_enough;
  const bool is_plain_path = !runs_up_ && path_.drift == Vec2{} && path_.standoff == 0.0;
  const bool is_halt = manoeuvre.duration > 0.0 && manoeuvre.velocity == Vec2{};

  Command command;
  if ((manoeuvre.duration == 0.0 || is_halt) && is_plain_path &&
      path_.length_left() > final_approach) {
    const bool can_turn = map_.field().gap_at(robot.position) > map_.sizes().radius ||
                          map_.sizes().radius == map_.sizes().half_width;
    const double pace = is_halt ? 0.0 : std::min(manoeuvre.pace, is_blind ? blind_pace : 1.0);
    command = follow_band(band, robot, mobility_, pace, can_turn);
  } else {
    command = rollout.command(manoeuvre);
  }
  return monitor_.filter(
      context.estimator,
      with_heading(command, context, manoeuvre, heading ? heading : context.request.facing));
}

/// Without the points that a drawing would not show, since logs keep it for every tick.
std::vector<Vec2> MapGuidance::route() const {
  constexpr double invisible = 0.02;  // m
  const std::vector<Vec2> line = planner_.route().line_ahead();
  return shortened(line, [&](std::size_t first, std::size_t last) {
    return std::ranges::all_of(std::span(line).subspan(first, last - first), [&](Vec2 point) {
      return distance(Segment{line[first], line[last]}, point) < invisible;
    });
  });
}

/// A move that comes before following the route, if there is one.
std::optional<Command> MapGuidance::recover(const PlanningContext& context) {
  const Observation& now = context.estimator.now();
  if (must_pull_forward(now))
    return Command{.mode = CommandMode::Local, .velocity = {pull_forward_speed, 0.0}};

  const bool is_held_by_map =
      monitor_.veto() == CollisionMonitor::Veto::Map &&
      (path_.length_left() > context.request.tolerance / 2 || context.request.facing);
  const bool is_wedged = monitor_.veto() == CollisionMonitor::Veto::Robot &&
                         progress_.stalled_for() > config_.routing.give_way_after + wedged_after;
  if (back_up_.update(now, mobility_, is_held_by_map || is_wedged) && is_held_by_map &&
      !docking_.begin(now, context.request)) {
    planner_.avoid(planner_.route().at(map_.sizes().roomy).position);
  }
  if (back_up_.command() || give_way_.passing_place()) return back_up_.command();
  return docking_.command(now.body(robot_), mobility_);
}

/// A turn swings the rear corners out, and at the start the lidar has not seen what is behind.
/// So the robot first pulls forward by as much.
bool MapGuidance::must_pull_forward(const Observation& now) {
  if (!pull_forward_until_) {
    const Hull hull = now.scene.hull(now.world, robot_);
    const double turn =
        wrap_angle(angle_of(planner_.route().at(0.0).tangent) - now.body(robot_).heading);
    const bool is_needed = has_blind_side(now.world, robot_) && !hull.is_round() &&
                           std::abs(turn) > slight_turn && path_.length_left() > final_approach;
    pull_forward_until_ =
        is_needed ? now.time + (hull.radius - hull.inner_radius()) / pull_forward_speed : 0.0;
  }
  return now.time < *pull_forward_until_;
}

/// Where an omni drive should face on its way, if that matters.
std::optional<double> MapGuidance::travel_heading(const PlanningContext& context) const {
  if (!faces_forwards_ || context.path.length_left() < final_approach) return std::nullopt;
  return angle_of(planner_.route().at(map_.sizes().half_width / 2).tangent);
}

}  // namespace omnipitch::navigation
