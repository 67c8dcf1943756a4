#include "omnipitch/agents/navigator/hazards.h"

#include "omnipitch/agents/navigator/tuning.h"

namespace omnipitch {
namespace {

constexpr double fastest_body = 2.0;  // m/s that the search for neighbours allows for
constexpr double touch_depth = 0.01;  // m over which the cost of touching sets in
constexpr double deep_touch = 0.1;    // m of overlap that doubles it
constexpr double crash_speed = 1.0;   // m/s between two robots that is no longer gentle

/// How much each step of a rollout counts. What is far ahead is unsure, and can still be changed.
constexpr std::array<double, rollout_steps> touch_weights{1.0, 0.9, 0.75, 0.6,  0.45,
                                                          0.3, 0.2, 0.12, 0.07, 0.04};

double margin_weight(std::size_t step) {
  return 1.0 - tuning::margin_discount * square(step_ends[step]);
}

/// The point of the line from `from` to `to` that is nearest to the origin.
Points nearest_to_origin(const Points& from, const Points& to) {
  const Points span = to - from;
  return from + span * share(-dot(from, span) / (dot(span, span) + tiny));
}

/// 0 for a positive gap, and from 1 upwards for an overlap.
Lanes touching(Lanes gap) {
  const Lanes depth = not_negative(-gap);
  return share(depth * all_lanes(1 / touch_depth)) + depth * all_lanes(1 / deep_touch);
}

/// Adds the risk from something that stands still. `gap_of(from, to)` measures one step.
template <class GapOf>
void add_still_risk(std::span<Bundle> bundles, double caution, GapOf gap_of) {
  const Lanes per_margin = all_lanes(1 / (tuning::still_margin * caution));
  for (Bundle& bundle : bundles) {
    Lanes nearness{};
    Lanes touches{};
    for (std::size_t step = 0; step < rollout_steps; ++step) {
      const Lanes gap = gap_of(bundle.path[step], bundle.path[step + 1]);
      nearness = max(nearness, share(1.0F - gap * per_margin));
      touches += touching(gap) * all_lanes(touch_weights[step]);
    }
    bundle.risk += nearness * nearness * all_lanes(tuning::still_weight * caution) +
                   touches * all_lanes(tuning::touch_cost);
  }
}

}  // namespace

Hazards::Hazards(const Estimator& estimator, BodyId robot, const MoveRequest& request,
                 const Barriers& barriers, const Mobility& mobility, double caution)
    : robot_(estimator.now().body(robot)),
      radius_(estimator.now().world.bodies[robot].radius),
      mobility_(mobility),
      horizon_(mobility.horizon()),
      caution_(caution),
      tolerance_(tuning::tolerance +
                 tuning::sigmas * estimator.uncertainty(robot).position * caution),
      bounds_(barriers.bounds()) {
  const double reach = std::max(mobility.speed, length(robot_.velocity)) * horizon_;
  estimator.now().neighbours.for_each_near(robot_.position, reach + fastest_body * horizon_,
                                           [&](BodyId id) {
                                             if (id != robot) consider(estimator, id, request);
                                           });
  barriers.for_each_fixture([&](Zone zone) {
    zone.centre -= robot_.position;
    const double slack = std::min(zone.gap_to({}), zone.gap_to(robot_.velocity * (horizon_ / 3)));
    if (slack < reach / 2) fixtures_.offer({zone, slack});
  });
}

void Hazards::consider(const Estimator& estimator, BodyId id, const MoveRequest& request) {
  const Observation& now = estimator.now();
  const Body& body = now.world.bodies[id];
  if (id == request.target || (body.kind == BodyKind::Ball && !request.avoid_ball)) return;

  const Uncertainty doubt = estimator.uncertainty(id);
  const bool still = stands_still(estimator, id);
  Mover mover{
      .position = now.body(id).position - robot_.position,
      .velocity = still ? Vec2{} : now.body(id).velocity,
      .contact = radius_ + body.radius + tolerance_ + tuning::sigmas * doubt.position * caution_,
      .margin = tuning::still_margin * caution_,
      .weight = tuning::still_weight * caution_};
  const double speed = length(mover.velocity);
  if (body.kind == BodyKind::Robot) {
    const double care = caution_ * (1.0 - tuning::bold_share * request.boldness);
    mover.margin = tuning::robot_margin * care;
    mover.spread = tuning::robot_spread * speed * care;
    mover.weight = tuning::robot_weight * care;
    mover.tolerance = request.boldness;
  } else if (body.kind == BodyKind::Obstacle && !still) {
    mover.margin = tuning::obstacle_margin * caution_;
    mover.spread = (tuning::base_spread + tuning::speed_spread * speed) * caution_;
    mover.weight = tuning::obstacle_weight * caution_;
  }

  // How near it comes if the robot coasts, less what the robot could stray by then.
  const Vec2 closing = robot_.velocity - mover.velocity;
  mover.slack = unlimited;
  for (const double time : {0.0, 0.25 * horizon_, 0.5 * horizon_, 0.75 * horizon_}) {
    const Segment stretch{closing * time, closing * (time + 0.25 * horizon_)};
    mover.slack = std::min(mover.slack, distance(stretch, mover.position) + tuning::later * time);
  }
  mover.slack -= mover.contact + mover.margin + mover.spread * tuning::spread_time;
  if (mover.slack > tuning::relevant) return;
  has_robots_ = has_robots_ || body.kind == BodyKind::Robot;
  movers_.offer(mover);
}

void Hazards::assess(std::span<Bundle> bundles) const {
  for (const Mover& mover : movers_.kept()) assess(mover, bundles);
  for (const Fixture& fixture : fixtures_.kept()) assess(fixture.zone, bundles);
  assess_bounds(bundles);
}

void Hazards::assess(const Mover& mover, std::span<Bundle> bundles) const {
  struct Step {
    Points end;  // where the body is by then
    Lanes per_margin;
    Lanes margin_weight;
    Lanes touch_weight;
    Lanes per_crash;  // 1/m^2: the squared length of a step at which touching is a crash
  };
  std::array<Step, rollout_steps> steps;
  for (std::size_t step = 0; step < rollout_steps; ++step) {
    const double time = step_ends[step + 1] * horizon_;
    const double dt = time - step_ends[step] * horizon_;
    steps[step] = {.end = all_lanes(mover.position + mover.velocity * time),
                   .per_margin = all_lanes(
                       1 / (mover.margin + mover.spread * std::min(time, tuning::spread_time))),
                   .margin_weight = all_lanes(mover.weight * margin_weight(step)),
                   .touch_weight = all_lanes(tuning::touch_cost * touch_weights[step]),
                   .per_crash = all_lanes(1 / square(crash_speed * dt))};
  }

  const Lanes contact = all_lanes(mover.contact);
  const Lanes spared = all_lanes(mover.tolerance * tuning::gentle_share);
  for (Bundle& bundle : bundles) {
    Lanes worst{};
    Lanes touches{};
    Points from = all_lanes(mover.position);
    for (std::size_t step = 0; step < rollout_steps; ++step) {
      const Step& figures = steps[step];
      const Points to = figures.end - bundle.path[step + 1];
      const Lanes gap = length(nearest_to_origin(from, to)) - contact;
      const Lanes nearness = share(1.0F - gap * figures.per_margin);
      const Lanes gentleness = not_negative(1.0F - dot(to - from, to - from) * figures.per_crash);
      worst = max(worst, nearness * nearness * figures.margin_weight);
      touches += touching(gap) * figures.touch_weight * (1.0F - spared * gentleness);
      from = to;
    }
    bundle.risk += worst + touches;
  }
}

void Hazards::assess(const Zone& zone, std::span<Bundle> bundles) const {
  const Points centre = all_lanes(zone.centre);
  const Points axis = all_lanes(zone.axis);
  const Points half = all_lanes(zone.half_size);
  const Lanes contact = all_lanes(zone.radius + tolerance_);
  const auto local = [&](const Points& point) {
    return Points{dot(axis, point - centre), cross(axis, point - centre)};
  };
  add_still_risk(bundles, caution_, [&](const Points& step_start, const Points& step_end) {
    // The step is measured where it passes the part of the zone that is nearest to its end.
    const Points to = local(step_end);
    const Points core{clamp(to.x, -half.x, half.x), clamp(to.y, -half.y, half.y)};
    const Points point = core + nearest_to_origin(local(step_start) - core, to - core);
    const Points beyond{abs(point.x) - half.x, abs(point.y) - half.y};
    return length({not_negative(beyond.x), not_negative(beyond.y)}) +
           min(max(beyond.x, beyond.y), Lanes{}) - contact;
  });
}

void Hazards::assess_bounds(std::span<Bundle> bundles) const {
  const Points origin = all_lanes(robot_.position);
  const Points limit = all_lanes(bounds_ - Vec2{tolerance_, tolerance_});
  add_still_risk(bundles, caution_, [&](const Points& /*from*/, const Points& to) {
    return min(limit.x - abs(origin.x + to.x), limit.y - abs(origin.y + to.y));
  });
}

}  // namespace omnipitch
