#include "omnipitch/bridge/vision/tracker.h"

#include <algorithm>
#include <stdexcept>

namespace omnipitch::bridge {
namespace {

constexpr double prediction_horizon = 0.25;  // s after the last detection
constexpr double start_gate_radius = 0.5;    // m from where a target is expected at first
constexpr double depth_lag = 1.0 / 30;       // s; a Kinect's two cameras are not in step

/// A detection and a track are paired only if every other pairing of either is this much farther,
/// in m.
constexpr double ambiguity_margin = 0.05;

constexpr MotionModel robot_motion;
constexpr MotionModel mark_motion{.position_noise = 0.002, .acceleration = 0.1};

Track start_track(const Target& target) {
  const double radius = target.marker.radius;
  switch (target.marker.role) {
    case MarkerRole::RobotTop:
      return {.target = target, .filter = MotionFilter(robot_motion), .hull_radius = radius};
    case MarkerRole::Ball:
      return {.target = target, .filter = MotionFilter(ball_motion), .hull_radius = radius};
    case MarkerRole::GoalMark: return {.target = target, .filter = MotionFilter(mark_motion)};
  }
  throw std::logic_error("unknown marker role");
}

/// From where the track should be to the detection, in m; unlimited where it cannot be there.
double gated_distance(const Track& track, const Detection& seen, double time) {
  if (track.detection) return unlimited;
  if (track.filter.is_known()) {
    const double gap = distance(track.filter.predict(time).position, seen.position);
    return gap <= track.filter.gate_radius(time) ? gap : unlimited;
  }
  const double gap = track.expected_at ? distance(*track.expected_at, seen.position) : unlimited;
  return gap <= start_gate_radius ? gap : unlimited;
}

}  // namespace

Tracker::Tracker(const VisionConfig& config, std::span<const Target> targets, const World* world)
    : detector_(config, targets),
      latency_(config.camera.latency),
      unmarked_(config.unmarked, world) {
  for (const Target& target : targets) {
    auto group = std::ranges::find_if(groups_, [&](const MarkerGroup& known) {
      return targets[known[0]].marker == target.marker;
    });
    if (group == groups_.end()) group = groups_.emplace(groups_.end());
    group->push_back(tracks_.size());
    tracks_.push_back(start_track(target));
  }
  std::ranges::stable_partition(groups_, [&](const MarkerGroup& group) {
    return targets[group[0]].marker.role == MarkerRole::RobotTop;
  });
}

void Tracker::update(const Picture& picture) {
  if (picture.time <= time_) return;
  time_ = picture.time;
  detector_.set_picture(picture);
  for (const MarkerGroup& group : groups_) update_group(group);
  if (detector_.point_cloud() && unmarked_.size() > 0) find_unmarked();
}

BodyState Tracker::predict(std::size_t target, double time) const {
  const MotionFilter& filter = tracks_[target].filter;
  if (time - latency_ - filter.seen_at() > prediction_horizon) return {.present = false};
  return filter.predict(time);
}

BodyState Tracker::predict_hidden(std::size_t target, double time) const {
  constexpr double step = 0.005;        // s
  constexpr double rolling_time = 0.5;  // s, after which the filter leaves it where it is
  const MotionFilter& filter = tracks_[target].filter;
  const double hidden_for = time - latency_ - filter.seen_at();
  if (hidden_for > hidden_ball_horizon) return {.present = false};
  if (tracks_[target].detection) return filter.predict(time);

  const auto runs_into_robot = [&](const BodyState& ball) {
    return std::ranges::any_of(tracks_, [&](const Track& robot) {
      if (robot.target.marker.role != MarkerRole::RobotTop || !robot.detection) return false;
      const Vec2 towards = robot.detection->position - ball.position;
      return length(towards) < robot.hull_radius && dot(towards, ball.velocity) > 0.0;
    });
  };
  const double age = time - filter.seen_at();
  for (int i = 0; i * step < age; ++i) {
    const BodyState ball = filter.predict(filter.seen_at() + i * step);
    if (i * step >= rolling_time || runs_into_robot(ball)) return {.position = ball.position};
  }
  return filter.predict(time);
}

void Tracker::update_group(const MarkerGroup& group) {
  found_.clear();
  for (const std::size_t target : group) {
    Track& track = tracks_[target];
    track.detection.reset();
    std::optional<Detection> hint;
    if (track.filter.is_known())
      hint = {.position = track.filter.predict(time_).position, .height = track.height};
    detector_.find(track.target, hint, found_);
    track.miss = detector_.nearest_miss();
  }
  if (tracks_[group[0]].target.marker.role == MarkerRole::Ball)
    return choose_ball(tracks_[group[0]]);
  while (match_nearest(group)) {
  }
  match_remaining(group);
  if (found_.empty()) return;
  for (const std::size_t target : group) tracks_[target].miss = {MissReason::TwoCandidates};
}

void Tracker::choose_ball(Track& track) {
  const BallTracker::Candidate* ball = ball_.update(found_, time_, track.expected_at);
  if (!found_.empty()) track.miss = {MissReason::LookAlike};
  if (ball == nullptr) return;
  track.filter = ball->filter;
  track.detection = ball->detection;
  if (track.detection) track.height = track.detection->height;
}

/// Assigns the nearest pair of a track and a detection, unless that is ambiguous.
bool Tracker::match_nearest(const MarkerGroup& group) {
  double least = unlimited;
  std::size_t owner = 0;
  std::size_t nearest = 0;
  for (const std::size_t target : group) {
    for (std::size_t i = 0; i < found_.size(); ++i) {
      const double gap = gated_distance(tracks_[target], found_[i], time_);
      if (gap < least) std::tie(least, owner, nearest) = std::tuple(gap, target, i);
    }
  }
  if (least == unlimited) return false;

  const auto is_rival = [&](std::size_t target, std::size_t i) {
    return (target == owner) != (i == nearest) &&
           gated_distance(tracks_[target], found_[i], time_) < least + ambiguity_margin;
  };
  for (const std::size_t target : group) {
    for (std::size_t i = 0; i < found_.size(); ++i) {
      if (is_rival(target, i)) return false;
    }
  }
  assign(tracks_[owner], nearest);
  return true;
}

/// What is left can be assigned only where there is no choice, or nothing to confuse yet.
void Tracker::match_remaining(const MarkerGroup& group) {
  const auto lacks_detection = [&](std::size_t target) { return !tracks_[target].detection; };
  const auto is_uninitialised = [&](std::size_t target) {
    return !tracks_[target].filter.is_known() && !tracks_[target].expected_at;
  };
  const auto lacking = std::ranges::count_if(group, lacks_detection);
  if (lacking != std::ssize(found_)) return;
  if (lacking > 1 && !std::ranges::all_of(group, is_uninitialised)) return;

  std::ranges::sort(found_, {}, [](const Detection& seen) { return seen.position.x; });
  for (const std::size_t target : group) {
    if (lacks_detection(target)) assign(tracks_[target], 0);
  }
}

void Tracker::assign(Track& track, std::size_t detection) {
  track.detection = found_[detection];
  track.height = found_[detection].height;
  track.filter.correct(found_[detection], time_);
  found_.erase(found_.begin() + static_cast<std::ptrdiff_t>(detection));
}

void Tracker::find_unmarked() {
  hulls_.clear();
  for (std::size_t target = 0; target < tracks_.size(); ++target) {
    const BodyState state = predict(target, time_);
    const double radius = tracks_[target].hull_radius;
    if (!state.present || radius == 0.0) continue;
    hulls_.push_back({state.position, radius + length(state.velocity) * depth_lag});
  }
  unmarked_.update(*detector_.point_cloud(), hulls_, time_);
}

}  // namespace omnipitch::bridge
