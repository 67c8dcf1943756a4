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
Lanes still_risk(const Bundle& bundle, double caution, double overlap, GapOf gap_of) {
  const float per_margin = narrow(1 / (tuning::still_margin.width * caution));
  const float weight = narrow(tuning::still_margin.cost * caution);
  Encounter encounter(all_lanes(overlap));
  for (std::size_t step = 0; step < rollout_steps; ++step) {
    const Lanes gap = gap_of(bundle.path[step], bundle.path[step + 1]);
    encounter.approach(1.0F - gap * per_margin, weight);
    if (any(gap < 0.0F)) encounter.touch(gap, all_lanes(tuning::wall_cost * touch_weights[step]));
  }
  return encounter.risk();
}

/// The estimator takes obstacles to go straight, so behind a camera it lags one that turns.
Vec2 present_velocity(const BodyState& body, const Habit& habit, const World& world) {
  constexpr double filter_lag = 0.05;  // s
  if (!world.camera || habit.turn_rate == 0.0) return body.velocity;
  return rotated(body.velocity, habit.turn_rate * (world.camera->delay + filter_lag));
}

/// Where the robot gets to if it coasts, and if it makes for its waypoint. In lanes, finding the
/// nearest points of both paths takes no branch, and a mispredicted one costs more than the sums.
Points likely_ends(const BodyState& robot, const Outlook& outlook, double reach) {
  const Vec2 coasting = robot.velocity * outlook.mobility.horizon;
  const Vec2 heading_on = at_most(outlook.course.waypoints[0].position, reach);
  return {.x = Lanes{narrow(coasting.x), narrow(heading_on.x)},
          .y = Lanes{narrow(coasting.y), narrow(heading_on.y)}};
}

}  // namespace

Hazards::Hazards(const Outlook& outlook, Habits& habits)
    : outlook_(outlook),
      now_(outlook.estimator.now()),
      robot_(now_.body(outlook.robot)),
      reach_(std::max(outlook.mobility.speed, length(robot_.velocity)) * outlook.mobility.horizon),
      likely_ends_(likely_ends(robot_, outlook, reach_)),
      tolerance_(tolerance_of(outlook)),
      bounds_gap_(outlook.barriers.gap_to_bounds(robot_.position) - tolerance_) {
  find_bodies(habits);
  find_fixtures();
}

void Hazards::find_bodies(Habits& habits) {
  struct Candidate {
    BodyId id;
    double slack;
  };
  std::array<Candidate, most_bodies> candidates{};
  std::size_t count = 0;
  const double range = reach_ + fastest_body * outlook_.mobility.horizon;
  now_.neighbours.for_each_near(robot_.position, range, [&](BodyId id) {
    if (id == outlook_.robot || (id == now_.world.ball && !outlook_.request.avoid_ball)) return;
    if (now_.world.bodies[id].kind == BodyKind::Obstacle) {
      fastest_ = std::min(std::max(fastest_, length(now_.body(id).velocity)), fastest_body);
    }
    if (const double slack = slack_of(id); slack < 0.0) shortlist(candidates, count, {id, slack});
  });

  for (const auto& [id, slack] : std::span(candidates).first(count)) {
    const BodyState& body = now_.body(id);
    const bool is_obstacle = now_.world.bodies[id].kind == BodyKind::Obstacle;
    const Habit habit = is_obstacle ? habits.observe(id, body.velocity, now_.time) : Habit{};
    const Forecast::Motion motion{.position = body.position - robot_.position,
                                  .velocity = present_velocity(body, habit, now_.world),
                                  .turn_rate = habit.turn_rate};
    const Berth berth =
        berth_for(id, std::max(length(body.velocity), habit.peak_speed), fastest_, outlook_);
    if (forecasts_[forecast_count_].predict(motion, berth, robot_.velocity, outlook_.mobility)) {
      ++forecast_count_;
      has_robots_ = has_robots_ || now_.world.bodies[id].kind == BodyKind::Robot;
    }
  }
}

void Hazards::find_fixtures() {
  const Vec2 soon = robot_.velocity * (outlook_.mobility.horizon / 3);
  outlook_.barriers.for_each_fixture([&](Zone zone) {
    zone.centre -= robot_.position;
    const double gap = zone.gap_to({});
    if (gap > reach_) return;
    const double slack = std::min(gap, zone.gap_to(soon));
    const double overlap = gap < -well_inside ? any_depth : std::max(0.0, tolerance_ - gap);
    if (slack < reach_ / 2) shortlist(fixtures_, fixture_count_, {zone, overlap, slack});
  });
}

/// How near the body comes to the robot on its likely paths, less room for dodging.
inline double Hazards::slack_of(BodyId id) const {
  const BodyState& body = now_.body(id);
  const Vec2 offset = body.position - robot_.position;
  const Points end = all_lanes(offset + body.velocity * outlook_.mobility.horizon) - likely_ends_;
  const Lanes passing = length(nearest_to_origin(all_lanes(offset), end));
  const double nearest = std::min(passing[0], passing[1]);

  const Body& shape = now_.world.bodies[id];
  const double room = shape.kind == BodyKind::Obstacle
                          ? obstacle_room + room_time * length(body.velocity)
                          : robot_room;
  return nearest - shape.radius - now_.world.bodies[outlook_.robot].radius - room;
}

void Hazards::assess(Bundle& bundle, double bound) const {
  const Lanes affordable = all_lanes(bound) - bundle.delay;
  const auto in_the_running = [&] { return any(bundle.risk < affordable); };
  for (std::size_t i = 0; i < forecast_count_ && in_the_running(); ++i) {
    bundle.risk += forecasts_[i].risk(bundle);
  }
  for (std::size_t i = 0; i < fixture_count_ && in_the_running(); ++i) {
    bundle.risk += risk_from(fixtures_[i], bundle);
  }
  if (bounds_gap_ < reach_ && in_the_running()) bundle.risk += risk_from_bounds(bundle);
}

Lanes Hazards::risk_from(const Fixture& fixture, const Bundle& bundle) const {
  const Points centre = all_lanes(fixture.zone.centre);
  const Points axis = all_lanes(fixture.zone.axis);
  const Points half = all_lanes(fixture.zone.half_size);
  const Lanes contact = all_lanes(fixture.zone.radius + tolerance_);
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
  return still_risk(bundle, outlook_.caution, fixture.overlap, gap_of);
}

Lanes Hazards::risk_from_bounds(const Bundle& bundle) const {
  const Points origin = all_lanes(robot_.position);
  const Points limit = all_lanes(outlook_.barriers.bounds() - Vec2{tolerance_, tolerance_});
  const auto gap_of = [&](const Points& /*from*/, const Points& to) {
    return min(limit.x - abs(origin.x + to.x), limit.y - abs(origin.y + to.y));
  };
  return still_risk(bundle, outlook_.caution, std::max(0.0, -bounds_gap_), gap_of);
}

}  // namespace omnipitch::navigation
