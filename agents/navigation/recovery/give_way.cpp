#include "omnipitch/agents/navigation/recovery/give_way.h"

namespace omnipitch::navigation {
namespace {

constexpr double extra_wait = 3.0;      // s more of stand-off before the lower id gives way
constexpr double look_period = 0.25;    // s
constexpr double blocker_range = 1.5;   // m
constexpr double blocker_cosine = 0.7;  // of the widest angle off the way ahead
constexpr double others_grace = 2.0;    // s that the other may take to come on
constexpr double advance_step = 0.1;    // m that counts as coming on
constexpr double probe_stride = 0.15;   // m
constexpr int probe_strides = 60;
constexpr double passing_gap = 0.03;     // m from obstacles
constexpr double passing_widths = 1.25;  // of the two robots together, from the passage

/// Feels its way back along the passage until there is room `aside` metres to one side.
std::optional<Vec2> find_passing_place(const StaticObstacles& obstacles, Ray back, double aside) {
  for (int stride = 0; stride < probe_strides; ++stride) {
    const Vec2 next = obstacles.nearest_free(back.origin + back.along * probe_stride,
                                             passing_gap / 2, back.origin);
    if (obstacles.find_across({back.origin, next}, 0.0)) break;
    back = {next, unit(next - back.origin, back.along)};
    for (const double side : {aside, -aside}) {
      const Vec2 spot = next + left_of(back.along) * side;
      if (spot == obstacles.within_bounds(spot, passing_gap) &&
          obstacles.nearest(spot, passing_gap).gap >= passing_gap &&
          !obstacles.find_across({next, spot}, passing_gap)) {
        return spot;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Vec2> GiveWay::passing_place(const Observation& now) {
  if (!retreat_) return std::nullopt;

  const auto along_way_back = [&](Vec2 point) {
    return dot(point - retreat_->way_back.origin, retreat_->way_back.along);
  };
  const BodyState& other = now.body(retreat_->other);
  const double come = along_way_back(other.position);
  if (come > retreat_->others_best + advance_step) {
    retreat_->others_best = come;
    retreat_->give_up_time = now.time + others_grace;
  }
  if (!other.present || come > along_way_back(retreat_->passing_place) ||
      now.time > retreat_->give_up_time) {
    retreat_.reset();
    return std::nullopt;
  }
  return retreat_->passing_place;
}

void GiveWay::consider(const Observation& now, const StaticObstacles& obstacles, Vec2 ahead,
                       double stalled_for) {
  if (retreat_ || stalled_for < wait_ || now.time < next_look_) return;
  next_look_ = now.time + look_period;
  const std::optional<BodyId> other = find_blocker(now, ahead);
  if (!other || (*other > robot_ && stalled_for < wait_ + extra_wait)) return;

  // In the open there is room to go round.
  const Vec2 here = now.body(robot_).position;
  const Vec2 there = now.body(*other).position;
  const double width = 2 * (now.world.bodies[robot_].radius + now.world.bodies[*other].radius);
  if (!obstacles.find_across({here, there}, width / 2) &&
      obstacles.nearest(here, width).gap > width / 2 &&
      obstacles.nearest(there, width).gap > width / 2) {
    return;
  }

  const Ray way_back{here, unit(here - there)};
  if (const std::optional<Vec2> spot =
          find_passing_place(obstacles, way_back, passing_widths * width)) {
    retreat_ = {*other, *spot, way_back, -distance(here, there), now.time + others_grace};
  }
}

std::optional<BodyId> GiveWay::find_blocker(const Observation& now, Vec2 ahead) const {
  const Vec2 here = now.body(robot_).position;
  std::optional<BodyId> nearest;
  double least = unlimited;
  now.neighbours.for_each_near(here, blocker_range, [&](BodyId id) {
    if (id == robot_ || now.world.bodies[id].kind != BodyKind::Robot) return;
    const Vec2 offset = now.body(id).position - here;
    if (length(offset) < least && dot(offset, ahead) > blocker_cosine * length(offset)) {
      least = length(offset);
      nearest = id;
    }
  });
  return nearest;
}

}  // namespace omnipitch::navigation
