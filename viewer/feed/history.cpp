#include "omnipitch/viewer/feed/history.h"

#include <algorithm>

namespace omnipitch::viewer {
namespace {

constexpr double most_points = 100'000;  // of all bodies together
constexpr double fewest_samples = 20;
constexpr double most_samples = 900;

}  // namespace

bool is_continuous_motion(Vec2 from, Vec2 to, double speed, double seconds) {
  constexpr double speed_margin = 4.0;  // m/s, for a kick or a rebound in between
  return distance(from, to) <= (speed + speed_margin) * seconds;
}

void blend_scenes(const Scene& before, const Scene& after, double share, Scene& shown) {
  if (before.bodies.size() != after.bodies.size() || shown.bodies.size() != after.bodies.size())
    return;
  shown.time = std::lerp(before.time, after.time, share);
  shown.ball_motion.height = std::lerp(before.ball_motion.height, after.ball_motion.height, share);
  for (std::size_t id = 0; id < after.bodies.size(); ++id) {
    const BodyState& from = before.bodies[id];
    const BodyState& to = after.bodies[id];
    const double speed = std::max(length(from.velocity), length(to.velocity));
    if (!from.present || !to.present ||
        !is_continuous_motion(from.position, to.position, speed, after.time - before.time))
      continue;
    shown.bodies[id].position = from.position + (to.position - from.position) * share;
    shown.bodies[id].heading =
        wrap_angle(from.heading + wrap_angle(to.heading - from.heading) * share);
  }
}

History::History(const World& world, double span) : span_(std::max(span, plotted_time)) {
  const double samples =
      std::clamp(most_points / (world.body_count() + 1.0), fewest_samples, most_samples);
  stride_ = static_cast<std::uint64_t>(
      std::clamp(std::ceil(span_ * world.tick_rate / samples), 1.0, 1e15));
}

void History::clear() {
  samples_.clear();
  collisions_.clear();
}

void History::record(const Frame& frame) {
  const auto& [tick, scene, contacts, ball_path] = frame.snapshot;
  if (tick < last_tick_) clear();
  if (!samples_.empty() && tick / stride_ == last_tick_ / stride_) return;
  last_tick_ = tick;

  collisions_.resize(frame.progress.size());
  for (std::size_t id = 0; id < collisions_.size(); ++id) {
    const std::uint32_t count = frame.progress[id].collisions;
    if (count > collisions_[id].count && !samples_.empty()) collisions_[id].time = scene.time;
    collisions_[id].count = count;
  }

  Sample sample{.time = scene.time};
  sample.bodies.reserve(scene.bodies.size());
  for (const BodyState& state : scene.bodies) {
    Point point{.position = state.position,
                .speed = state.present ? static_cast<float>(length(state.velocity)) : NAN};
    if (!samples_.empty() && sample.bodies.size() < samples_.back().bodies.size()) {
      const Point& last = samples_.back().bodies[sample.bodies.size()];
      point.jumped =
          !is_continuous_motion(last.position, point.position, std::max(last.speed, point.speed),
                                scene.time - samples_.back().time);
    }
    sample.bodies.push_back(point);
  }
  samples_.push_back(std::move(sample));
  while (samples_.front().time < scene.time - span_ ||
         static_cast<double>(samples_.size()) > most_samples + 1) {
    samples_.pop_front();
  }
}

void History::trace_back(BodyId id, double time, double seconds, std::vector<Vec2>& places) const {
  for (auto sample = samples_.rbegin(); sample != samples_.rend(); ++sample) {
    if (id >= sample->bodies.size() || sample->time < time - seconds) return;
    const Point& point = sample->bodies[id];
    if (std::isnan(point.speed)) return;
    if (sample->time <= time) {
      // The body may have been put elsewhere since its last sample.
      const bool is_newest = sample == samples_.rbegin() && !places.empty();
      if (is_newest &&
          !is_continuous_motion(point.position, places.back(), point.speed, time - sample->time))
        return;
      places.push_back(point.position);
    }
    if (point.jumped) return;
  }
}

}  // namespace omnipitch::viewer
