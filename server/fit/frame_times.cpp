#include "omnipitch/server/fit/frame_times.h"

#include <algorithm>

#include "omnipitch/server/fit/ball_tracks.h"
#include "omnipitch/server/fit/least_squares.h"

namespace omnipitch::fit {
namespace {

/// From a line through the times of the frames around it. Where they lie on none, as across a
/// pause, it is the frame's own.
double steady_time(std::span<const VisionFrame> frames, std::size_t index) {
  constexpr std::size_t neighbours = 40;  // either way
  const VisionFrame& own = frames[index];
  const std::size_t first = index - std::min(index, neighbours);
  const auto near = frames.subspan(first, std::min(frames.size(), index + neighbours + 1) - first);
  const auto offset_of = [&](const VisionFrame& frame) {
    return static_cast<double>(frame.number) - own.number;
  };
  LinearFit<2> line;
  for (const VisionFrame& frame : near) line.add({1.0, offset_of(frame)}, frame.time - own.time);
  const auto terms = line.solve();
  if (!terms) return own.time;
  const double correction = (*terms)[0];
  const double period = (*terms)[1];
  const bool is_steady = std::ranges::all_of(near, [&](const VisionFrame& frame) {
    return std::abs(frame.time - own.time - correction - period * offset_of(frame)) < period;
  });
  return is_steady ? own.time + correction : own.time;
}

}  // namespace

void even_out_frame_times(Camera& camera) {
  constexpr double speed = 4.0;  // m/s, at which the two are compared
  const Noise as_stamped = measure_noise(camera);
  if (as_stamped.at(speed) < 1.3 * as_stamped.position) return;

  std::vector<double> times;
  times.reserve(camera.frames.size());
  for (std::size_t i = 0; i < camera.frames.size(); ++i)
    times.push_back(steady_time(camera.frames, i));
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) return;

  const auto swap_times = [&] {
    for (std::size_t i = 0; i < times.size(); ++i) std::swap(times[i], camera.frames[i].time);
  };
  swap_times();
  if (measure_noise(camera).at(speed) > 0.8 * as_stamped.at(speed)) swap_times();
}

}  // namespace omnipitch::fit
