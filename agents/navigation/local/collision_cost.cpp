#include "omnipitch/agents/navigation/local/collision_cost.h"

#include "omnipitch/agents/navigation/local/risk_accumulator.h"

namespace omnipitch::navigation {
namespace {

constexpr double fastest_body = 2.0;   // m/s that the search for neighbours allows for
constexpr double robot_room = 0.7;     // m off the likely paths within which a robot matters
constexpr double obstacle_room = 0.9;  // m, likewise, for one at rest
constexpr double room_time = 0.3;      // s: more room for each m/s of its speed
constexpr double well_inside = 0.02;   // m into a zone, from where the route knows the way out
constexpr double any_depth = 1e6;      // m

/// Keeps the first `count` of `items` sorted by slack, and drops the last if there is no room.
template <class Item, std::size_t Capacity>
void shortlist(std::array<Item, Capacity>& items, std::size_t& count, const Item& item) {
  if (count == Capacity && item.slack >= items.back().slack) return;
  count = std::min(count + 1, Capacity);
  std::size_t place = count - 1;
  for (; place > 0 && item.slack < items[place - 1].slack; --place) items[place] = items[place - 1];
  items[place] = item;
}

/// The risk from something that stands still. `gap_of(from, to)` measures one step.
template <class GapOf>
Lanes still_risk(const Trajectories& trajectories, const PlanningContext& context, double overlap,
                 GapOf gap_of) {
  const NavigatorConfig::ComfortBand& band = context.config.still_band;
  const double touch_cost = context.config.costs.wall_collision;
  const float per_margin = narrow(1 / (band.width * context.caution));
  const float weight = narrow(band.cost * context.caution);
  RiskAccumulator risk(all_lanes(overlap));
  for (std::size_t step = 0; step < rollout_steps; ++step) {
    const Lanes gap = gap_of(trajectories.path[step], trajectories.path[step + 1]);
    risk.approach(1.0F - gap * per_margin, weight);
    if (any(gap < 0.0F)) risk.touch(gap, all_lanes(touch_cost * touch_weights[step]));
  }
  return risk.risk();
}

/// The estimator takes obstacles to go straight, so behind a camera it lags one that turns.
Vec2 present_velocity(const BodyState& body, const RecentMotion& recent, const World& world) {
  constexpr double filter_lag = 0.05;  // s
  if (!world.camera || recent.turn_rate == 0.0) return body.velocity;
  return rotated(body.velocity, recent.turn_rate * (world.camera->delay + filter_lag));
}

/// Where the robot gets to if it coasts, and if it makes for its waypoint. In lanes, finding the
/// nearest points of both paths takes no branch, and a mispredicted one costs more than the sums.
Points likely_ends(const BodyState& robot, const PlanningContext& context, double reach) {
  const Vec2 coasting = robot.velocity * context.mobility.horizon;
  const Vec2 heading_on = at_most(context.path.waypoints[0].position, reach);
  return {.x = Lanes{narrow(coasting.x), narrow(heading_on.x)},
          .y = Lanes{narrow(coasting.y), narrow(heading_on.y)}};
}

}  // namespace

CollisionCost::CollisionCost(const PlanningContext& context, MotionHistory& history)
    : context_(context),
      now_(context.estimator.now()),
      robot_(now_.body(context.robot)),
      reach_(std::max(context.mobility.speed, length(robot_.velocity)) * context.mobility.horizon),
      likely_ends_(likely_ends(robot_, context, reach_)),
      tolerance_(tolerance_of(context)),
      bounds_gap_(context.obstacles != nullptr
                      ? context.obstacles->gap_to_bounds(robot_.position) - tolerance_
                      : unlimited) {
  find_bodies(history);
  if (context.obstacles != nullptr) find_fixed_zones();
}

/// How near the body comes to the robot on its likely paths, less room for dodging.
inline double CollisionCost::slack_of(BodyId id) const {
  const BodyState& body = now_.body(id);
  const Vec2 offset = body.position - robot_.position;
  const Points end = all_lanes(offset + body.velocity * context_.mobility.horizon) - likely_ends_;
  const Lanes passing = length(nearest_to_origin(all_lanes(offset), end));
  const double nearest = std::min(passing[0], passing[1]);

  const Body& shape = now_.world.bodies[id];
  const double room = shape.kind == BodyKind::Obstacle
                          ? obstacle_room + room_time * length(body.velocity)
                          : robot_room;
  return nearest - shape.radius - now_.world.bodies[context_.robot].radius - room -
         context_.config.padding.of(shape.kind);
}

void CollisionCost::find_bodies(MotionHistory& history) {
  struct Candidate {
    BodyId id;
    double slack;
  };
  std::array<Candidate, most_bodies> candidates{};
  std::size_t count = 0;
  const NavigatorConfig::Padding& padding = context_.config.padding;
  const double range =
      reach_ + fastest_body * context_.mobility.horizon + std::max(padding.obstacle, padding.robot);
  now_.neighbours.for_each_near(robot_.position, range, [&](BodyId id) {
    if (id == context_.robot || (id == now_.world.ball && !context_.request.avoid_ball)) return;
    if (context_.ignores_robots && now_.world.bodies[id].kind == BodyKind::Robot) return;
    if (context_.map != nullptr && is_walled_off(id)) return;
    if (now_.world.bodies[id].kind == BodyKind::Obstacle) {
      fastest_ = std::min(std::max(fastest_, length(now_.body(id).velocity)), fastest_body);
    }
    if (const double slack = slack_of(id); slack < 0.0) shortlist(candidates, count, {id, slack});
  });

  for (const auto& [id, slack] : std::span(candidates).first(count)) {
    const BodyState& body = now_.body(id);
    const bool is_obstacle = now_.world.bodies[id].kind == BodyKind::Obstacle;
    const RecentMotion recent =
        is_obstacle ? history.observe(id, body.velocity, now_.time) : RecentMotion{};
    const BodyPrediction::Motion motion{.position = body.position - robot_.position,
                                        .velocity = present_velocity(body, recent, now_.world),
                                        .turn_rate = recent.turn_rate};
    const SafetyMargins margins =
        margins_for(id, std::max(length(body.velocity), recent.peak_speed), fastest_, context_);
    if (predictions_[prediction_count_].predict(motion, margins, robot_.velocity, context_)) {
      ++prediction_count_;
      has_robots_ = has_robots_ || now_.world.bodies[id].kind == BodyKind::Robot;
    }
  }
}

/// Whether the map holds the body already, or a wall lies between it and the robot's way.
bool CollisionCost::is_walled_off(BodyId id) const {
  if (context_.map->holds(id)) return true;
  const BodyState& body = now_.body(id);
  if (now_.world.bodies[id].kind != BodyKind::Robot || slack_of(id) >= 0.0)
    return false;  // obstacles pass through walls
  const double gap = context_.map->sizes().half_width / 4;
  const Vec2 soon = robot_.position + at_most(context_.path.waypoints[0].position, reach_ / 3);
  return !context_.map->field().is_clear({robot_.position, body.position}, gap) &&
         !context_.map->field().is_clear({soon, body.position}, gap);
}

void CollisionCost::find_fixed_zones() {
  const Vec2 soon = robot_.velocity * (context_.mobility.horizon / 3);
  context_.obstacles->for_each_fixed_zone([&](Zone zone) {
    zone.centre -= robot_.position;
    const double gap = zone.gap_to(Vec2{});
    if (gap > reach_) return;
    const double slack = std::min(gap, zone.gap_to(soon));
    const double overlap = gap < -well_inside ? any_depth : std::max(0.0, tolerance_ - gap);
    if (slack < reach_ / 2) shortlist(fixed_zones_, fixed_count_, {zone, overlap, slack});
  });
}

void CollisionCost::assess(Trajectories& trajectories, double bound) const {
  const Lanes affordable = all_lanes(bound) - trajectories.delay;
  const auto in_the_running = [&] { return any(trajectories.risk < affordable); };
  for (std::size_t i = 0; i < prediction_count_ && in_the_running(); ++i) {
    trajectories.risk += predictions_[i].risk(trajectories);
  }
  for (std::size_t i = 0; i < fixed_count_ && in_the_running(); ++i) {
    trajectories.risk += risk_from(fixed_zones_[i], trajectories);
  }
  if (bounds_gap_ < reach_ && in_the_running()) trajectories.risk += risk_from_bounds(trajectories);
  if (context_.map != nullptr && in_the_running())
    trajectories.risk += risk_from_map(trajectories, trajectories.risk < affordable);
}

/// Only a dodge is charged. The route itself is clear, and the robot holds to it more closely than
/// a rollout's long steps do.
Lanes CollisionCost::risk_from_map(const Trajectories& trajectories, LaneMask wanted) const {
  const DistanceField& field = context_.map->field();
  const ObstacleMap::Sizes& sizes = context_.map->sizes();
  const double contact = (sizes.half_width + sizes.radius) / 2 + tolerance_;
  const double band = context_.config.still_band.width;
  const double first_gap = field.gap_at(robot_.position) - contact;

  // What is known of each lane's gap: a step can lower it by no more than its length.
  std::array<double, lane_count> known{first_gap, first_gap, first_gap, first_gap};
  const auto gap_of = [&](const Points& from, const Points& to) {
    Lanes gaps = all_lanes(band);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (wanted[lane] == 0 || trajectories.leaves_path[lane] == 0) continue;
      const Vec2 step = to.at(lane) - from.at(lane);
      const int parts = 1 + static_cast<int>(length(step) / contact);
      double least = band;
      // A lane that has gone into a wall stays in it, or it would come out on the other side.
      for (int part = 1; part <= parts && known[lane] > -contact / 2; ++part) {
        const double bound = known[lane] - length(step) / parts;
        known[lane] =
            bound >= band
                ? bound
                : field.gap_at(robot_.position + from.at(lane) + step * part / parts) - contact;
        least = std::min(least, known[lane]);
      }
      gaps[lane] = narrow(std::min(least, known[lane]));
    }
    return gaps;
  };
  return still_risk(trajectories, context_, std::max(0.0, -first_gap), gap_of);
}

Lanes CollisionCost::risk_from(const FixedZone& fixed, const Trajectories& trajectories) const {
  const Points centre = all_lanes(fixed.zone.centre);
  const Points axis = all_lanes(fixed.zone.axis);
  const Points half = all_lanes(fixed.zone.half_size);
  const Lanes contact = all_lanes(fixed.zone.radius + tolerance_);
  const auto local = [&](const Points& point) {
    return Points{dot(axis, point - centre), cross(axis, point - centre)};
  };
  // A step is measured where it passes the part of the zone that is nearest to its end.
  const auto gap_of = [&](const Points& from, const Points& to) {
    const Points end = local(to);
    const Points core{clamp(end.x, -half.x, half.x), clamp(end.y, -half.y, half.y)};
    const Points point = core + nearest_to_origin(local(from) - core, end - core);
    const Points beyond{abs(point.x) - half.x, abs(point.y) - half.y};
    return length({not_negative(beyond.x), not_negative(beyond.y)}) +
           min(max(beyond.x, beyond.y), Lanes{}) - contact;
  };
  return still_risk(trajectories, context_, fixed.overlap, gap_of);
}

Lanes CollisionCost::risk_from_bounds(const Trajectories& trajectories) const {
  const Points origin = all_lanes(robot_.position);
  const Points limit = all_lanes(context_.obstacles->bounds() - Vec2{tolerance_, tolerance_});
  const auto gap_of = [&](const Points& /*from*/, const Points& to) {
    return min(limit.x - abs(origin.x + to.x), limit.y - abs(origin.y + to.y));
  };
  return still_risk(trajectories, context_, std::max(0.0, -bounds_gap_), gap_of);
}

}  // namespace omnipitch::navigation
