#include "omnipitch/agents/planners/fast_marching/wavefront.h"

#include <functional>

namespace omnipitch {
namespace {

constexpr double overrun = 3.0;  // cells beyond the last one wanted, for the gradient round it

/// How fast T falls towards the side of positive coordinates, or minus that towards the other.
double fall(double before, double here, double after) {
  return after < before ? std::max(0.0, here - after) : -std::max(0.0, here - before);
}

}  // namespace

double upwind_time(double a, double b, double crossing) {
  if (std::abs(a - b) > crossing) return std::min(a, b) + crossing;
  return (a + b + std::sqrt(2 * square(crossing) - square(a - b))) / 2;
}

Wavefront::Wavefront(const Raster& raster)
    : raster_(raster), times_(raster.size(), unlimited), trial_times_(raster.size()) {}

void Wavefront::offer(std::size_t cell, double time) {
  if (time >= trial_times_[cell]) return;
  trial_times_[cell] = time;
  band_.push_back({time, cell});
  std::ranges::push_heap(band_, std::greater{}, &Trial::time);
}

void Wavefront::march(std::span<const double> speeds, std::size_t source, std::size_t until) {
  std::ranges::fill(times_, unlimited);
  std::ranges::fill(trial_times_, unlimited);
  band_.clear();
  source_ = source;
  offer(source, 0.0);

  const std::size_t up = raster_.columns();
  double deadline = unlimited;
  while (!band_.empty() && band_.front().time <= deadline) {
    std::ranges::pop_heap(band_, std::greater{}, &Trial::time);
    const auto [time, cell] = band_.back();
    band_.pop_back();
    if (times_[cell] != unlimited) continue;

    times_[cell] = time;
    if (cell == until) deadline = time + overrun * raster_.cell_size() / speeds[cell];
    for (const std::size_t next : {cell - 1, cell + 1, cell - up, cell + up}) {
      if (speeds[next] == 0.0 || times_[next] != unlimited) continue;
      offer(next, upwind_time(std::min(times_[next - 1], times_[next + 1]),
                              std::min(times_[next - up], times_[next + up]),
                              raster_.cell_size() / speeds[next]));
    }
  }
}

Vec2 Wavefront::downhill_of(std::size_t cell) const {
  const double here = times_[cell];
  if (here == unlimited) return {};
  const std::size_t up = raster_.columns();
  return unit({fall(times_[cell - 1], here, times_[cell + 1]),
               fall(times_[cell - up], here, times_[cell + up])},
              {});
}

/// Blends the four cells round the point.
Vec2 Wavefront::downhill_at(Vec2 point) const {
  const double size = raster_.cell_size();
  Vec2 sum;
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{1, 1}}) {
    const std::size_t cell = raster_.cell_at(point + corner * (size / 2));
    const Vec2 offset = (raster_.centre_of(cell) - point) / size;
    sum += downhill_of(cell) * ((1 - std::abs(offset.x)) * (1 - std::abs(offset.y)));
  }
  return unit(sum, {});
}

void Wavefront::descend(Vec2 start, std::vector<Vec2>& path) const {
  constexpr int max_steps_in_cell = 3;
  const std::size_t up = raster_.columns();
  path.assign(1, start);
  std::size_t cell = raster_.cell_at(start);
  for (int steps_in_cell = 1; cell != source_; ++steps_in_cell) {
    Vec2 point = path.back() + downhill_at(path.back()) * (raster_.cell_size() / 2);
    std::size_t next = raster_.cell_at(point);
    // On a ridge the blend can stall or climb. The earliest neighbour is always a way down.
    if (next == cell ? steps_in_cell > max_steps_in_cell : times_[next] >= times_[cell]) {
      next = std::ranges::min({cell - 1, cell + 1, cell - up, cell + up}, {},
                              [&](std::size_t neighbour) { return times_[neighbour]; });
      point = raster_.centre_of(next);
    }
    if (next != cell) steps_in_cell = 0;
    cell = next;
    path.push_back(point);
  }
}

}  // namespace omnipitch
