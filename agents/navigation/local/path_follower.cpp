#include "omnipitch/agents/navigation/local/path_follower.h"

namespace omnipitch::navigation {
namespace {

constexpr float least_closing = 0.4F;  // share of top speed, for a target that outruns the robot
constexpr double brush_slack = 0.015;  // m beyond the standoff that counts as brushing past
constexpr double slack_growth = 0.15;  // m/s: a miss far ahead can still be corrected
constexpr double step_slack = 0.6;     // share of a step; 0.5 brakes exactly, but never settles

}  // namespace

PathFollower::PathFollower(const LocalPath& path, const Mobility& mobility)
    : path_(path),
      speed_(narrow(mobility.speed)),
      braking_(narrow(mobility.planned_braking())),
      catching_up_(narrow(1 / (2 * mobility.acceleration * mobility.speed))),
      quickest_stop_(mobility.speed / mobility.braking),
      response_(mobility.response),
      drift_(all_lanes(path.drift)),
      aim_(all_lanes(path.waypoints[0].position)),
      aim_speed_(all_lanes(path.waypoints[0].speed)),
      remaining_(all_lanes(path.waypoints[0].remaining)),
      last_offset_(aim_) {}

PathFollower::Output PathFollower::follow(const RolloutStates& states, Lanes pace, double time,
                                          double dt) {
  // The present velocity carries the robot on for about half of the step, whatever it is told.
  const Lanes lead = all_lanes(std::min(dt, quickest_stop_) / 2);
  const Points ahead =
      states.position + (states.velocity - drift_) * lead - drift_ * all_lanes(time);
  pass_gates(ahead);
  const auto [along, gap] = bearing_of(aim_ - ahead);

  // The braking parabola, which turns into a straight line near the end so as to settle.
  const float slack = braking_ * narrow(std::max(response_, step_slack * dt));
  const Lanes stoppable =
      sqrt((aim_speed_ + slack) * (aim_speed_ + slack) + 2 * braking_ * abs(gap)) - slack;
  const Lanes fastest = fastest_closing(along);
  const Lanes closing = min(stoppable, fastest) * pace;
  Points velocity = along * (gap < 0.0F ? -closing : closing);
  if (path_.drift != Vec2{}) velocity = at_most(velocity + drift_, all_lanes(speed_));

  const Points change = velocity - states.velocity;
  const Lanes lost = dot(change, change) * catching_up_;
  if (path_.brush_side != 0.0)
    return note_brush(states, {velocity, gap / fastest + lost}, time, dt);

  const Lanes left = abs(gap) + remaining_;
  const Lanes peak = min(sqrt(2 * braking_ * left), fastest) + tiny;
  return {velocity, left / peak + peak * (0.5F / braking_) + lost};
}

void PathFollower::pass_gates(const Points& position) {
  for (std::size_t i = 0; i + 1 < path_.count; ++i) {
    const LaneMask here = leg_ == static_cast<float>(i);
    if (!any(here)) continue;
    const Waypoint& next = path_.waypoints[i + 1];
    const LaneMask passed =
        here & (dot(position - aim_, all_lanes(path_.waypoints[i].gate)) > 0.0F);
    leg_ = passed ? leg_ + 1.0F : leg_;
    aim_ = select(passed, all_lanes(next.position), aim_);
    aim_speed_ = passed ? all_lanes(next.speed) : aim_speed_;
    remaining_ = passed ? all_lanes(next.remaining) : remaining_;
  }
}

/// To the waypoint's standoff circle: straight at it, or along a tangent in order to brush past.
inline PathFollower::Bearing PathFollower::bearing_of(const Points& offset) const {
  const Lanes range = length(offset) + tiny;
  const Points along = offset * (1.0F / range);
  if (path_.brush_side == 0.0) return {along, range - narrow(path_.standoff)};

  const Lanes sine = share(narrow(path_.standoff) / range);
  const Lanes cosine = sqrt(1.0F - sine * sine);
  return {along * cosine + left_of(along) * (sine * narrow(path_.brush_side)), range * cosine};
}

inline Lanes PathFollower::fastest_closing(const Points& along) const {
  if (path_.drift == Vec2{}) return all_lanes(speed_);
  const Lanes across = cross(drift_, along);
  return max(sqrt(not_negative(speed_ * speed_ - across * across)) - dot(drift_, along),
             all_lanes(speed_ * least_closing));
}

/// A rollout that has passed the target then matches its velocity. Its time to go runs on below
/// zero, so that sooner stays better.
PathFollower::Output PathFollower::note_brush(const RolloutStates& states, const Output& output,
                                              double time, double dt) {
  const Points offset = aim_ + drift_ * all_lanes(time) - states.position;
  brushed_ |= length(nearest_to_origin(last_offset_, offset)) <
              narrow(path_.standoff + brush_slack + slack_growth * time);
  last_offset_ = offset;
  last_time_to_go_ = brushed_ ? last_time_to_go_ - narrow(dt) : output.time_to_go;
  return {select(brushed_, drift_, output.velocity), last_time_to_go_};
}

}  // namespace omnipitch::navigation
