#include "omnipitch/server/fit/path.h"

#include <algorithm>

#include "omnipitch/server/fit/least_squares.h"

namespace omnipitch::fit {
namespace {

constexpr double kink_window = 0.15;  // s either way

struct Jump {
  double size = 0.0;          // m/s
  double significance = 0.0;  // in standard errors
};

/// Fits a parabola whose velocity jumps at the sighting.
Jump jump_at(Path path, const Sighting& centre, const Noise& noise) {
  constexpr std::ptrdiff_t least_each_side = 3;
  const Path near = part_of(path, centre.time - kink_window, centre.time + kink_window);
  if (&centre - &near.front() < least_each_side || &near.back() - &centre < least_each_side)
    return {};

  LinearFit<4, Vec2> fit;
  for (const Sighting& seen : near) {
    const double t = seen.time - centre.time;
    fit.add({1.0, t, t * t, std::max(t, 0.0)}, seen.position - centre.position);
  }
  const auto terms = fit.solve();
  if (!terms) return {};
  const double size = length((*terms)[3]);
  return {.size = size, .significance = size / (fit.error(3) * noise.at(length((*terms)[1])))};
}

}  // namespace

Path part_of(Path path, double from, double to) {
  const auto first = std::ranges::lower_bound(path, from, {}, &Sighting::time);
  return {first, std::ranges::upper_bound(first, path.end(), to, {}, &Sighting::time)};
}

double duration_of(Path path) { return path.empty() ? 0.0 : path.back().time - path.front().time; }

bool is_only_noise(std::span<const Vec2> residuals, double deviation) {
  constexpr std::size_t in_a_row = 6;
  constexpr double imperfection = 0.0007;  // m that a lens and a carpet may add
  const double tolerance = 1.8 * deviation + imperfection;
  Vec2 sum;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    sum += residuals[i];
    if (i >= in_a_row) sum -= residuals[i - in_a_row];
    if (!(length(sum) <= tolerance * in_a_row)) return false;
  }
  // Large errors of both signs would cancel in those means.
  double squares = 0.0;
  for (const Vec2 residual : residuals) squares += dot(residual, residual);
  return squares <= 2 * square(tolerance) * static_cast<double>(residuals.size());
}

std::optional<Parabola> fit_parabola(Path path, double time) {
  if (path.size() < 3) return std::nullopt;
  LinearFit<3, Vec2> fit;
  for (const Sighting& seen : path) {
    const double t = seen.time - time;
    fit.add({1.0, t, t * t / 2}, seen.position);
  }
  const auto terms = fit.solve();
  if (!terms) return std::nullopt;
  return Parabola{.time = time,
                  .position = (*terms)[0],
                  .velocity = (*terms)[1],
                  .acceleration = (*terms)[2],
                  .velocity_error = fit.error(1),
                  .acceleration_error = fit.error(2)};
}

std::vector<std::size_t> find_kinks(Path path, const Noise& noise, double least_jump) {
  constexpr double least_significance = 4.5;
  std::vector<Jump> jumps;
  for (const Sighting& seen : path) jumps.push_back(jump_at(path, seen, noise));

  // A kink disturbs every window that holds it, so only the clearest of those counts.
  std::vector<std::size_t> kinks;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (jumps[i].size < least_jump || jumps[i].significance < least_significance) continue;
    const Path near = part_of(path, path[i].time - kink_window, path[i].time + kink_window);
    const auto rivals = std::span(jumps).subspan(near.data() - path.data(), near.size());
    if (&*std::ranges::max_element(rivals, {}, &Jump::significance) == &jumps[i])
      kinks.push_back(i);
  }
  return kinks;
}

}  // namespace omnipitch::fit
