#include "omnipitch/server/fit/kick.h"

#include <algorithm>

namespace omnipitch::fit {
namespace {

constexpr std::size_t sightings_for_velocity = 10;
constexpr double slowest_kick = 1.0;    // m/s
constexpr double held_ball = 0.095;     // m ahead of a robot's centre
constexpr double longest_hidden = 0.2;  // s from a kick to the first sighting

/// When two bodies at steady velocities are closest, and how close.
struct Meeting {
  double time = 0.0;  // s
  double miss = 0.0;  // m
};

Meeting meeting_of(const Parabola& leaving, Vec2 position, Vec2 velocity) {
  const Vec2 apart = leaving.position - position;
  const Vec2 parting = leaving.velocity - velocity;
  const double since = dot(apart, parting) / std::max(dot(parting, parting), 1e-9);
  return {.time = leaving.time - since, .miss = length(apart - parting * since)};
}

/// The ball at the end of the arc before, carried on to `time` at a steady velocity.
std::optional<Parabola> arriving_ball(Path before, double time) {
  constexpr std::size_t doubtful = 2;  // the last sightings may be from after the blow
  if (before.size() <= doubtful) return std::nullopt;
  before = before.first(before.size() - doubtful);
  before = before.last(std::min(before.size(), sightings_for_velocity));
  auto ball = fit_parabola(before, before[before.size() / 2].time);
  if (!ball) return std::nullopt;
  return Parabola{.time = time,
                  .position = ball->position + ball->velocity * (time - ball->time),
                  .velocity = ball->velocity};
}

/// When the ball left the front of a robot that is behind it.
std::optional<double> time_at_a_front(const Parabola& leaving, const Camera& camera) {
  constexpr double half_front = 0.05;  // m
  std::optional<double> best;
  double least_mismatch = 0.02;  // s between the frame and the time that it implies
  for (const VisionFrame& frame : camera.between(leaving.time - longest_hidden, leaving.time)) {
    for (const SeenRobot& robot : frame.robots) {
      const Vec2 ahead = direction(robot.heading);
      const Meeting meeting = meeting_of(leaving, robot.position + ahead * held_ball, {});
      const double mismatch = std::abs(meeting.time - frame.time);
      if (meeting.miss > half_front || dot(ahead, leaving.velocity) < 0) continue;
      if (mismatch > least_mismatch) continue;
      least_mismatch = mismatch;
      best = std::min(meeting.time, leaving.time);
    }
  }
  return best;
}

/// Whether any camera saw the ball on its way here, a moment before.
bool was_already_moving(const Parabola& leaving, std::span<const BallView> views,
                        const BallView& own) {
  constexpr double parallax = 1.5;  // m by which two cameras can disagree about a chip
  for (const BallView& view : views) {
    if (&view == &own) continue;
    for (const Track& track : view.tracks) {
      const Path lately = part_of(track.sightings, leaving.time - 0.2, leaving.time - 0.04);
      if (lately.size() < 3) continue;
      const Vec2 step = lately.back().position - lately[lately.size() - 3].position;
      const bool same_way =
          dot(step, unit(leaving.velocity)) > slowest_kick / 2 * duration_of(lately.last(3));
      if (same_way && distance(lately.back().position, leaving.position) < parallax) return true;
    }
  }
  return false;
}

std::optional<double> kick_time(const Arc& arc, const Parabola& leaving, const BallView& view,
                                std::span<const BallView> views) {
  constexpr double least_gain = 1.5;  // the speed after a kick, over the speed before
  constexpr double resting = 0.15;    // m/s
  const double frame = view.frame_time;
  const auto arriving = arriving_ball(arc.before, leaving.time);
  if (!arriving) {
    if (!arc.before.empty() || was_already_moving(leaving, views, view)) return std::nullopt;
    if (const auto time = time_at_a_front(leaving, *view.camera)) return time;
    // Beside a robot it may have come out of hiding. Elsewhere it was put there, at speed.
    if (view.camera->robot_near(leaving.position, leaving.time, 3 * held_ball)) return std::nullopt;
    return leaving.time - frame / 2;
  }
  if (length(leaving.velocity) < least_gain * length(arriving->velocity)) return std::nullopt;

  const double last_seen = arc.before.back().time;
  const Meeting meeting = meeting_of(leaving, arriving->position, arriving->velocity);
  const bool meets = meeting.miss < 0.02 + 8 * view.noise.position &&
                     meeting.time > last_seen - 3 * frame && meeting.time < leaving.time + frame;
  if (leaving.time - last_seen < 3.5 * frame)
    return meets ? meeting.time : (last_seen + leaving.time) / 2;

  // It was hidden, and may have been moved meanwhile.
  if (const auto time = time_at_a_front(leaving, *view.camera)) return time;
  if (length(arriving->velocity) > resting) return std::nullopt;
  if (meets) return meeting.time;
  return kick_time({.sightings = arc.sightings}, leaving, view, views);
}

}  // namespace

std::optional<Kick> find_kick(const Arc& arc, const BallView& view,
                              std::span<const BallView> views) {
  if (arc.sightings.size() <= sightings_for_velocity) return std::nullopt;
  const auto leaving =
      fit_parabola(arc.sightings.subspan(1, sightings_for_velocity), arc.sightings.front().time);
  if (!leaving || length(leaving->velocity) < slowest_kick) return std::nullopt;
  const auto time = kick_time(arc, *leaving, view, views);
  if (!time || *time < leaving->time - longest_hidden) return std::nullopt;
  const Vec2 place = leaving->position_at(*time);
  return Kick{.time = *time,
              .by_robot = view.camera->robot_near(place, *time, 2 * held_ball).has_value()};
}

}  // namespace omnipitch::fit
