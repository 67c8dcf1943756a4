#include "omnipitch/bridge/vision/tracker.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double longest_guess = 0.25;  // s without a sighting for which a pose is still given
constexpr double start_reach = 0.5;     // m from where a target is expected at first
constexpr double depth_lag = 1.0 / 30;  // s; a Kinect's two cameras are not in step

/// A sighting is a track's only if every rival for either is at least this much farther, in m.
constexpr double clear_lead = 0.05;

constexpr MotionModel robot_motion;
constexpr MotionModel ball_motion{.position_noise = 0.002, .acceleration = 1.5, .top_speed = 8.0};
constexpr MotionModel mark_motion{.position_noise = 0.002, .acceleration = 0.1};

Track start_track(const Target& target) {
  if (const auto* spot = std::get_if<Spot>(&target.marker)) {
    return {.target = target,
            .motion = Motion(spot->is_ball ? ball_motion : mark_motion),
            .hull_radius = spot->is_ball ? spot->radius : 0.0};
  }
  return {
      .target = target, .motion = Motion(robot_motion), .hull_radius = radius_of(target.marker)};
}

/// From where the track should be to the sighting, in m; unlimited where it cannot be there.
double miss_of(const Track& track, const Sighting& seen, double time) {
  if (track.sighting) return unlimited;
  if (track.motion.is_known()) {
    const double miss = distance(track.motion.predict(time).position, seen.position);
    return miss <= track.motion.reach(time) ? miss : unlimited;
  }
  const double miss = track.expected_at ? distance(*track.expected_at, seen.position) : unlimited;
  return miss <= start_reach ? miss : unlimited;
}

}  // namespace

Tracker::Tracker(const BridgeConfig& config, std::span<const Target> targets, Furniture furniture)
    : detector_(config, targets),
      latency_(config.camera.latency),
      unmarked_(config.unmarked, std::move(furniture)) {
  for (const Target& target : targets) {
    auto group = std::ranges::find_if(
        groups_, [&](const Twins& twins) { return targets[twins[0]].marker == target.marker; });
    if (group == groups_.end()) group = groups_.emplace(groups_.end());
    group->push_back(tracks_.size());
    tracks_.push_back(start_track(target));
  }
  std::ranges::stable_partition(groups_, [&](const Twins& twins) {
    return !std::holds_alternative<Spot>(targets[twins[0]].marker);
  });
}

void Tracker::update(const Picture& picture) {
  if (picture.time <= time_) return;
  time_ = picture.time;
  detector_.look(picture);
  for (const Twins& twins : groups_) follow(twins);
  if (detector_.relief() && unmarked_.size() > 0) find_unmarked();
}

BodyState Tracker::predict(std::size_t target, double time) const {
  const Motion& motion = tracks_[target].motion;
  if (time - latency_ - motion.seen_at() > longest_guess) return {.present = false};
  return motion.predict(time);
}

void Tracker::follow(const Twins& twins) {
  found_.clear();
  for (const std::size_t target : twins) {
    Track& track = tracks_[target];
    track.sighting.reset();
    std::optional<Sighting> hint;
    if (track.motion.is_known())
      hint = {.position = track.motion.predict(time_).position, .height = track.height};
    detector_.find(track.target, hint, found_);
  }
  while (match_nearest(twins)) {
  }
  match_newcomers(twins);
}

/// Assigns the nearest pair of a track and a sighting, unless another pair disputes it.
bool Tracker::match_nearest(const Twins& twins) {
  double least = unlimited;
  std::size_t owner = 0;
  std::size_t nearest = 0;
  for (const std::size_t target : twins) {
    for (std::size_t i = 0; i < found_.size(); ++i) {
      const double miss = miss_of(tracks_[target], found_[i], time_);
      if (miss < least) std::tie(least, owner, nearest) = std::tuple(miss, target, i);
    }
  }
  if (least == unlimited) return false;

  const auto is_rival = [&](std::size_t target, std::size_t i) {
    return (target == owner) != (i == nearest) &&
           miss_of(tracks_[target], found_[i], time_) < least + clear_lead;
  };
  for (const std::size_t target : twins) {
    for (std::size_t i = 0; i < found_.size(); ++i) {
      if (is_rival(target, i)) return false;
    }
  }
  assign(tracks_[owner], nearest);
  return true;
}

/// What is left can be assigned only where there is no choice, or nothing to confuse yet.
void Tracker::match_newcomers(const Twins& twins) {
  const auto lacks_sighting = [&](std::size_t target) { return !tracks_[target].sighting; };
  const auto is_stranger = [&](std::size_t target) {
    return !tracks_[target].motion.is_known() && !tracks_[target].expected_at;
  };
  const auto lacking = std::ranges::count_if(twins, lacks_sighting);
  if (lacking != std::ssize(found_)) return;
  if (lacking > 1 && !std::ranges::all_of(twins, is_stranger)) return;

  std::ranges::sort(found_, {}, [](const Sighting& seen) { return seen.position.x; });
  for (const std::size_t target : twins) {
    if (lacks_sighting(target)) assign(tracks_[target], 0);
  }
}

void Tracker::assign(Track& track, std::size_t sighting) {
  track.sighting = found_[sighting];
  track.height = found_[sighting].height;
  track.motion.correct(found_[sighting], time_);
  found_.erase(found_.begin() + static_cast<std::ptrdiff_t>(sighting));
}

void Tracker::find_unmarked() {
  hulls_.clear();
  for (std::size_t target = 0; target < tracks_.size(); ++target) {
    const BodyState state = predict(target, time_);
    const double radius = tracks_[target].hull_radius;
    if (!state.present || radius == 0.0) continue;
    hulls_.push_back({state.position, radius + length(state.velocity) * depth_lag});
  }
  unmarked_.update(*detector_.relief(), hulls_, time_);
}

}  // namespace omnipitch::bridge
