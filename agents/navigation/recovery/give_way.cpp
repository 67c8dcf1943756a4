#include "omnipitch/agents/navigation/recovery/give_way.h"

#include "omnipitch/core/routing/polyline.h"

namespace omnipitch::navigation {
namespace {

/// Roughly east. The slant keeps it from lying square to the lanes of a building.
constexpr Vec2 right_of_way{0.92, 0.39};

constexpr double arrived_within = 0.1;  // m
constexpr double waiting_gap = 0.05;    // m; a robot that stands nearer wants to get by
constexpr double stand_off_gap = 0.5;   // m; a robot further off is not what holds this one up
constexpr double approach_range = 1.5;  // m within which a robot that comes straight on is noticed
constexpr double moving_speed = 0.05;   // m/s
constexpr double least_extra_wait = 2.0;  // s
constexpr double most_extra_wait = 5.0;   // s
constexpr double retry_period = 0.8;      // s between searches for a passing place
constexpr double dodging_in_vain =
    2.0;  // s without progress; the room to pass only seems to be there
constexpr double backing_chance = 0.3;  // at each retry, so that not all back off at once
constexpr double hopeless_after = 6.0;  // s of a retreat that gets nowhere

// For how long the lane must be empty. A robot that has arrived is in no hurry, and the other may
// have had to back out first.
constexpr double traveller_patience = 0.5;  // s
constexpr double arrived_patience = 2.0;    // s

template <class Visit>
void for_each_other_robot(const Observation& now, BodyId robot, Vec2 point, double range,
                          Visit visit) {
  now.neighbours.for_each_near(point, range, [&](BodyId id) {
    if (id != robot && now.world.bodies[id].kind == BodyKind::Robot) visit(id);
  });
}

double gap_between(const Observation& now, BodyId a, BodyId b) {
  return distance(now.body(a).position, now.body(b).position) - now.world.bodies[a].radius -
         now.world.bodies[b].radius;
}

}  // namespace

void GiveWay::update(const Observation& now, const Status& status) {
  const Vec2 here = now.body(robot_).position;
  const bool is_there = distance(here, status.destination) < arrived_within;
  if (reached_ != status.destination) {
    reached_.reset();
    neighbours_at_rest_.clear();
  }
  if (is_there) reached_ = status.destination;

  const std::optional<BodyId> blocker = find_blocker(now, status.way_ahead);
  is_in_single_file_ = false;
  if (blocker) {
    const Vec2 other = now.body(*blocker).position;
    const auto nearest = std::ranges::min_element(
        status.way_ahead.subspan(1), {}, [&](Vec2 point) { return distance(point, other); });
    if (status.stalled_for > dodging_in_vain) pressing_until_ = now.time + dodging_in_vain;
    is_in_single_file_ =
        now.time < pressing_until_ ||
        !has_room_to_pass(now, map_, robot_, *blocker, unit(*nearest - *(nearest - 1)));
  }

  if (retreat_) {
    continue_retreat(now, blocker, status.stalled_for);
  } else if (now.time >= next_attempt_) {
    const std::optional<BodyId> waiting = reached_ ? find_waiting_robot(now) : std::nullopt;
    if (waiting) begin_retreat(now, *waiting);
    if (!waiting && blocker && must_yield_to(now, *blocker, status.stalled_for))
      begin_retreat(now, *blocker);
  }
}

/// The nearest robot that stands on the way ahead.
std::optional<BodyId> GiveWay::find_blocker(const Observation& now,
                                            std::span<const Vec2> way) const {
  if (way.size() < 2) return std::nullopt;
  std::optional<BodyId> nearest;
  for_each_other_robot(
      now, robot_, way.front(), length_of(way) + map_.sizes().roomy, [&](BodyId id) {
        const Vec2 position = now.body(id).position;
        const double miss = distance_to(way, position);
        const bool is_on_way =
            miss < now.world.bodies[id].radius + map_.sizes().radius + waiting_gap / 2 &&
            miss < distance(way.front(), position) - 1e-6;
        if (is_on_way &&
            (!nearest || gap_between(now, robot_, id) < gap_between(now, robot_, *nearest)))
          nearest = id;
      });
  return nearest;
}

/// One that has come right up to this robot, or is coming, and has no room to pass.
std::optional<BodyId> GiveWay::find_waiting_robot(const Observation& now) const {
  const Disc own{now.body(robot_).position, map_.sizes().radius};
  std::optional<BodyId> found;
  for_each_other_robot(now, robot_, own.centre, own.radius + approach_range, [&](BodyId id) {
    const BodyState& other = now.body(id);
    const Vec2 towards = own.centre - other.position;
    const bool is_known_neighbour = std::ranges::any_of(neighbours_at_rest_, [&](Vec2 place) {
      return distance(place, other.position) < waiting_gap;
    });
    const bool is_waiting = gap_between(now, robot_, id) < waiting_gap && !is_known_neighbour &&
                            dot(other.velocity, towards) > -moving_speed * length(towards);
    const bool is_coming =
        dot(other.velocity, unit(towards)) > 6 * moving_speed &&
        std::abs(cross(unit(other.velocity), towards)) < own.radius &&
        map_.field().is_clear({other.position, own.centre}, map_.sizes().half_width / 2);
    if (is_waiting || (is_coming && !has_room_to_pass(now, map_, id, robot_, unit(towards))))
      found = id;
  });
  return found;
}

bool GiveWay::must_yield_to(const Observation& now, BodyId blocker, double stalled_for) const {
  const double gap = gap_between(now, robot_, blocker);
  if (gap > stand_off_gap) return false;
  const bool has_right_of_way =
      !reached_ && dot(now.body(blocker).position - now.body(robot_).position, right_of_way) > 0.0;
  // A parked robot moves only for one that has come right up to it, so that comes first.
  const bool has_asked = gap < 2 * waiting_gap;
  return stalled_for > wait_ + (has_right_of_way || !has_asked ? extra_wait_ : 0.0);
}

void GiveWay::begin_retreat(const Observation& now, BodyId other) {
  next_attempt_ = now.time + retry_period;
  extra_wait_ = random_.uniform(least_extra_wait, most_extra_wait);

  std::optional<PassingPlace> place = find_passing_place(now, map_, robot_, other, false);
  // At the far end of a dead end, a robot that has arrived can only come out.
  if (!place && reached_) place = find_passing_place(now, map_, robot_, other, true);
  if (!place && !retreat_ && random_.chance(backing_chance))
    place = find_room_behind(now, map_, robot_, other);
  if (!place) return;
  retreat_ = {.other = other,
              .place = std::move(*place),
              .busy_until = now.time + arrived_patience,
              .next_choice = now.time + retry_period};
}

void GiveWay::continue_retreat(const Observation& now, std::optional<BodyId> blocker,
                               double stalled_for) {
  const PassingPlace& place = retreat_->place;
  const Vec2 here = now.body(robot_).position;
  const double radius = map_.sizes().radius;
  const bool is_aside = distance(here, place.spot) < arrived_within;

  bool is_lane_empty = true;
  bool is_lane_busy = false;
  for_each_other_robot(
      now, robot_, place.lane.back(), length_of(place.lane) + radius, [&](BodyId id) {
        if (distance_to(place.lane, now.body(id).position) > radius + now.world.bodies[id].radius)
          return;
        is_lane_empty = false;
        is_lane_busy = is_lane_busy || length(now.body(id).velocity) > moving_speed;
      });
  // The other may have had to back far out, and takes a while to come round to the lane.
  const bool is_other_coming = reached_ &&
                               length(now.body(retreat_->other).velocity) > moving_speed &&
                               gap_between(now, robot_, retreat_->other) < approach_range;
  if (is_lane_busy || is_other_coming || (!is_aside && (!is_lane_empty || reached_))) {
    const double patience = reached_ ? arrived_patience + extra_wait_ / 4 : traveller_patience;
    retreat_->busy_until = now.time + patience;
  }

  if (now.time > retreat_->busy_until || stalled_for > hopeless_after) {
    const Vec2 other = now.body(retreat_->other).position;
    if (reached_ && is_aside && distance(other, place.lane.front()) < waiting_gap)
      neighbours_at_rest_.push_back(other);
    retreat_.reset();
    return;
  }
  if (now.time < retreat_->next_choice) return;

  // The spot may be taken meanwhile, or lie in the way of the robot that it was to let by.
  const std::optional<BodyId> waiting = is_aside ? find_waiting_robot(now) : std::nullopt;
  if (waiting || (blocker && stalled_for > retry_period)) {
    retreat_->next_choice = now.time + retry_period;
    begin_retreat(now, waiting.value_or(retreat_->other));
  }
}

}  // namespace omnipitch::navigation
