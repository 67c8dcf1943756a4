#include "omnipitch/server/fit/ball_tracks.h"

#include <algorithm>

#include "omnipitch/server/fit/statistics.h"

// Detections are first linked into legs, along which the velocity changes smoothly. A false ball
// fits into none. Legs that follow each other then make a track.
namespace omnipitch::fit {
namespace {

constexpr double fastest_ball = 15.0;  // m/s, as a camera sees it

using Leg = std::vector<Sighting>;

Vec2 nearest_to(Vec2 point, const std::vector<Vec2>& balls) {
  return *std::ranges::min_element(balls, {}, [&](Vec2 ball) { return distance(ball, point); });
}

double usual_frame_time(const Camera& camera) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < camera.frames.size(); ++i)
    steps.push_back(camera.frames[i].time - camera.frames[i - 1].time);
  return median(steps);
}

class LegFinder {
 public:
  explicit LegFinder(const BallView& view) : frames_(view.camera->frames), view_(view) {
    for (const VisionFrame& frame : frames_) unused_.push_back(frame.balls);
  }

  /// In the order of their starts.
  std::vector<Leg> find_all() {
    std::vector<Leg> legs;
    for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
      for (const Vec2 ball : std::vector(unused_[frame])) {
        Leg leg = leg_from(frame, ball);
        if (!leg.empty()) legs.push_back(std::move(leg));
      }
    }
    return legs;
  }

 private:
  static constexpr std::size_t shortest_leg = 5;  // sightings
  static constexpr double longest_gap = 4.5;      // frame times

  struct Links {
    Leg leg;
    std::vector<std::size_t> frames;  // of each sighting
  };

  [[nodiscard]] bool is_soon_after(std::size_t frame, double time) const {
    return frame < frames_.size() && frames_[frame].time - time < longest_gap * view_.frame_time;
  }

  /// Tries each detection of the next frames as the second one. Empty if none leads anywhere.
  Leg leg_from(std::size_t first, Vec2 ball) {
    const double start = frames_[first].time;
    for (std::size_t frame = first + 1; is_soon_after(frame, start); ++frame) {
      const double time = frames_[frame].time;
      for (const Vec2 second : unused_[frame]) {
        if (distance(ball, second) > fastest_ball * (time - start)) continue;
        Links links{.leg = {{start, ball}, {time, second}}, .frames = {first, frame}};
        extend(links);
        if (links.leg.size() < shortest_leg) continue;
        for (std::size_t i = 0; i < links.leg.size(); ++i)
          std::erase(unused_[links.frames[i]], links.leg[i].position);
        return links.leg;
      }
    }
    return {};
  }

  void extend(Links& links) const {
    Leg& leg = links.leg;
    for (std::size_t frame = links.frames.back() + 1; is_soon_after(frame, leg.back().time);
         ++frame) {
      if (unused_[frame].empty()) continue;
      const auto [expected, radius] = gate(leg, frames_[frame].time);
      const Vec2 ball = nearest_to(expected, unused_[frame]);
      if (distance(ball, expected) > radius) continue;
      leg.push_back({frames_[frame].time, ball});
      links.frames.push_back(frame);
    }
  }

  /// Where the leg's ball should be at `time`, and within how many metres.
  [[nodiscard]] std::pair<Vec2, double> gate(const Leg& leg, double time) const {
    constexpr std::size_t memory = 4;              // sightings
    constexpr double largest_acceleration = 12.0;  // m/s^2; a chip's, far from the camera
    const Sighting& last = leg.back();
    const Sighting& earlier = leg[leg.size() - std::min(memory, leg.size())];
    const Vec2 velocity = (last.position - earlier.position) / (last.time - earlier.time);
    const double ahead = time - last.time;
    const double lever = ahead / (last.time - earlier.time);
    const double deviation =
        view_.noise.at(length(velocity)) * std::sqrt(1 + square(1 + lever) + square(lever));
    return {last.position + velocity * ahead,
            4 * deviation + largest_acceleration * ahead * (time - earlier.time) / 2};
  }

  const std::vector<VisionFrame>& frames_;
  const BallView& view_;
  std::vector<std::vector<Vec2>> unused_;  // the balls of each frame that are in no leg yet
};

/// Whether `next` only carries on the motion of `path`, after frames in which the ball was lost.
bool carries_on(Path path, Path next, const Noise& noise) {
  constexpr std::size_t sightings = 5;
  constexpr double braking = 5.0;  // m/s^2, about the most that a carpet does
  const auto velocity_of = [](Path part) {
    return (part.back().position - part.front().position) / duration_of(part);
  };
  const Vec2 before = velocity_of(path.last(sightings));
  const Vec2 after = velocity_of(next.first(sightings));
  const double gap = next.front().time - path.back().time;
  const double span = duration_of(next.first(sightings));
  const double deviation = noise.at(length(after));
  const double slack = braking * (gap + span) + 6 * deviation / span;  // m/s
  const Vec2 expected = path.back().position + (before + after) * (gap / 2);
  return distance(before, after) < slack &&
         distance(expected, next.front().position) < 6 * deviation + slack * gap / 4;
}

std::vector<Track> join_legs(const std::vector<Leg>& legs, const Noise& noise) {
  constexpr double longest_absence = 0.5;  // s
  std::vector<Track> tracks;
  std::vector<std::size_t> open;  // the tracks that a later leg may still continue
  for (const Leg& leg : legs) {
    const auto gap_after = [&](std::size_t track) {
      return leg.front().time - tracks[track].sightings.back().time;
    };
    const auto step_from = [&](std::size_t track) {
      const double step = distance(tracks[track].sightings.back().position, leg.front().position);
      return gap_after(track) > 0 && step < fastest_ball * gap_after(track) ? step : unlimited;
    };
    std::erase_if(open, [&](std::size_t track) { return gap_after(track) > longest_absence; });
    const auto nearest = std::ranges::min_element(open, {}, step_from);
    if (nearest == open.end() || step_from(*nearest) == unlimited) {
      open.push_back(tracks.size());
      tracks.push_back({.sightings = leg});
      continue;
    }
    Track& track = tracks[*nearest];
    if (!carries_on(track.sightings, leg, noise)) track.blows.push_back(track.sightings.size());
    track.sightings.insert(track.sightings.end(), leg.begin(), leg.end());
  }
  return tracks;
}

/// In much noise, a leg runs on through a gentle kick.
void add_blows_within_legs(Track& track, const Noise& noise) {
  constexpr double gentlest_blow = 0.8;  // m/s
  for (const Arc& arc : arcs_of(track)) {
    const std::size_t start = arc.sightings.data() - track.sightings.data();
    for (const std::size_t kink : find_kinks(arc.sightings, noise, gentlest_blow))
      track.blows.push_back(start + kink + 1);
  }
  std::ranges::sort(track.blows);
}

}  // namespace

// From how far a moving ball lies off the line between the frames before and after. Across its
// path that is the noise of positions, and along it, that of the timestamps as well.
Noise measure_noise(const Camera& camera) {
  constexpr double least_noise = 0.0002;  // m; a perfect log still has rounding, and ticks
  constexpr double slow = 0.3;            // m/s
  constexpr double fast = 1.5;            // m/s
  std::vector<double> across;
  std::vector<double> along_when_fast;
  std::vector<double> fast_speeds;
  for (std::size_t i = 2; i < camera.frames.size(); ++i) {
    const VisionFrame& first = camera.frames[i - 2];
    const VisionFrame& middle = camera.frames[i - 1];
    const VisionFrame& last = camera.frames[i];
    if (first.balls.empty() || last.balls.empty()) continue;
    for (const Vec2 ball : middle.balls) {
      const Vec2 from = nearest_to(ball, first.balls);
      const Vec2 step = nearest_to(ball, last.balls) - from;
      const double speed = length(step) / (last.time - first.time);
      const double share = (middle.time - first.time) / (last.time - first.time);
      const Vec2 off = to_frame(ball - (from + step * share), unit(step)) /
                       std::sqrt(1 + square(share) + square(1 - share));
      if (speed < slow || speed > fastest_ball || length(off) > 0.05) continue;
      across.push_back(off.y);
      if (speed < fast) continue;
      along_when_fast.push_back(off.x);
      fast_speeds.push_back(speed);
    }
  }
  const double position = std::max(robust_deviation(across), least_noise);
  const double excess = square(robust_deviation(along_when_fast)) - square(position);
  return {.position = position, .timing = excess > 0 ? std::sqrt(excess) / median(fast_speeds) : 0};
}

std::vector<Arc> arcs_of(const Track& track) {
  const Path all = track.sightings;
  std::vector<Arc> arcs;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= track.blows.size(); ++i) {
    const std::size_t end = i < track.blows.size() ? track.blows[i] : all.size();
    arcs.push_back({.sightings = all.subspan(start, end - start),
                    .before = arcs.empty() ? Path() : arcs.back().sightings,
                    .onward = all.subspan(start)});
    start = end;
  }
  return arcs;
}

BallView track_ball(const Camera& camera) {
  BallView view{
      .camera = &camera, .noise = measure_noise(camera), .frame_time = usual_frame_time(camera)};
  view.tracks = join_legs(LegFinder(view).find_all(), view.noise);
  for (Track& track : view.tracks) add_blows_within_legs(track, view.noise);
  return view;
}

}  // namespace omnipitch::fit
