#include "omnipitch/server/fit/ground_run.h"

#include <algorithm>

#include "omnipitch/server/fit/least_squares.h"

namespace omnipitch::fit {
namespace {

constexpr std::size_t shortest_run = 8;  // sightings
constexpr double longest_run = 1.6;      // s; the resistance to rolling is steady for about so long
constexpr double longest_roll_after_slide = 0.6;  // s

/// The direction of the straight line that fits best.
Vec2 direction_of(Path path) {
  const Vec2 chord = unit(path.back().position - path.front().position);
  LinearFit<2> line;
  for (const Sighting& seen : path) {
    const Vec2 local = to_frame(seen.position - path.front().position, chord);
    line.add({1.0, local.x}, local.y);
  }
  const auto terms = line.solve();
  return terms ? unit(from_frame({1.0, (*terms)[1]}, chord)) : chord;
}

std::vector<Vec2> residuals_of(const GroundRun& run) {
  std::vector<Vec2> residuals;
  residuals.reserve(run.sightings.size());
  for (const Sighting& seen : run.sightings)
    residuals.push_back(seen.position - run.position_at(seen.time));
  return residuals;
}

double cost_of(const GroundRun& run) {
  double cost = 0.0;
  for (const Vec2 residual : residuals_of(run)) cost += square(dot(residual, run.direction));
  return cost / square(run.noise);
}

std::optional<GroundRun> fit_one_phase(Path path, const Noise& noise) {
  const auto motion = fit_parabola(path, (path.front().time + path.back().time) / 2);
  if (!motion) return std::nullopt;
  const Vec2 along = direction_of(path);
  double aside = 0.0;  // m from the parabola's middle to the straight line
  for (const Sighting& seen : path) aside += cross(along, seen.position - motion->position);
  aside /= static_cast<double>(path.size());

  const double speed = dot(motion->velocity, along);
  const double decel = -dot(motion->acceleration, along);
  return GroundRun{.sightings = {path.begin(), path.end()},
                   .direction = along,
                   .pivot = motion->time,
                   .pivot_position = motion->position + left_of(along) * aside,
                   .pivot_speed = speed,
                   .early_decel = decel,
                   .late_decel = decel,
                   .pivot_speed_error = motion->velocity_error * noise.at(speed),
                   .early_decel_error = motion->acceleration_error * noise.at(speed),
                   .noise = noise.at(speed)};
}

/// The same stretch with a switch from sliding to rolling, if the sightings show one.
std::optional<GroundRun> fit_two_phases(const GroundRun& plain) {
  constexpr std::size_t shortest_phase = 3;  // sightings
  constexpr double least_gain = 20.0;        // in squared standard errors
  constexpr double least_step = 0.7;         // m/s^2 from sliding to rolling
  enum Unknown : std::uint8_t { Place, Speed, Slide, Roll, Delay, Count };
  const Path path = plain.sightings;
  const auto terms_at = [&](const Sighting& seen, double delay) {
    const double t = seen.time - plain.start() - delay;
    return Numbers<4>{1.0, t, t < 0 ? -t * t / 2 : 0.0, t < 0 ? 0.0 : -t * t / 2};
  };
  const auto along = [&](const Sighting& seen) {
    return dot(seen.position - plain.pivot_position, plain.direction);
  };
  const auto residuals_at = [&](const Numbers<Count>& x) {
    std::vector<double> residuals;
    residuals.reserve(path.size());
    for (const Sighting& seen : path) {
      const Numbers<4> terms = terms_at(seen, x[Delay]);
      const double expected =
          x[Place] + x[Speed] * terms[Speed] + x[Slide] * terms[Slide] + x[Roll] * terms[Roll];
      residuals.push_back((along(seen) - expected) / plain.noise);
    }
    return residuals;
  };

  // For a given time of the switch the rest is linear, which gives the search its start.
  Minimum<Count> best{.cost = unlimited};
  for (std::size_t i = shortest_phase; i + shortest_phase < path.size(); i += 1 + i / 8) {
    const double delay = path[i].time - plain.start();
    LinearFit<4> fit;
    for (const Sighting& seen : path) fit.add(terms_at(seen, delay), along(seen));
    const auto x = fit.solve();
    if (!x) continue;
    const Numbers<Count> guess{(*x)[Place], (*x)[Speed], (*x)[Slide], (*x)[Roll], delay};
    const double cost = sum_of_squares(residuals_at(guess));
    if (cost < best.cost) best = {.value = guess, .cost = cost};
  }
  if (best.cost > cost_of(plain) - least_gain) return std::nullopt;
  best = minimise(best.value, residuals_at);

  GroundRun run = plain;
  run.has_switch = true;
  run.pivot = plain.start() + best.value[Delay];
  run.pivot_position += plain.direction * best.value[Place];
  run.pivot_speed = best.value[Speed];
  run.early_decel = best.value[Slide];
  run.late_decel = best.value[Roll];
  run.pivot_speed_error = best.error[Speed];
  run.early_decel_error = best.error[Slide];
  const bool is_inside = run.pivot > path[shortest_phase - 1].time &&
                         run.pivot < path[path.size() - shortest_phase].time;
  const bool rolls_on = run.late_decel > -3 * best.error[Roll];
  if (!is_inside || !rolls_on || run.early_decel < run.late_decel + least_step) return std::nullopt;
  return run;
}

std::optional<GroundRun> fit_run(Path path, const Noise& noise) {
  auto run = fit_one_phase(path, noise);
  if (!run) return std::nullopt;
  if (auto finer = fit_two_phases(*run)) run = std::move(finer);
  if (!is_only_noise(residuals_of(*run), run->noise)) return std::nullopt;
  return run;
}

/// The longest run with which `path` begins.
std::optional<GroundRun> first_run(Path path, const Noise& noise) {
  constexpr std::size_t margin = 3;  // sightings after a light touch that can still seem to fit
  path = part_of(path, path.front().time, path.front().time + longest_run);
  if (path.size() < shortest_run) return std::nullopt;
  if (auto whole = fit_run(path, noise)) return whole;

  std::size_t fits = 0;
  std::size_t fails = path.size();
  while (fails - fits > 1 && fails > shortest_run + margin) {
    const std::size_t size = std::max((fits + fails) / 2, shortest_run + margin);
    (fit_run(path.first(size), noise) ? fits : fails) = size;
  }
  return fits == 0 ? std::nullopt : fit_run(path.first(fits - margin), noise);
}

/// Drag makes a long roll uneven, which would bend the fit of the slide before it.
GroundRun with_short_roll(const GroundRun& run, const Noise& noise) {
  const Path start = part_of(run.sightings, run.start(), run.pivot + longest_roll_after_slide);
  const auto shorter = fit_run(start, noise);
  GroundRun result = shorter && shorter->has_switch ? *shorter : run;
  result.is_roll_repeated = true;
  return result;
}

/// The parts of an arc in which the ball moves clear of robots. A brief pass by one is only a gap.
std::vector<std::vector<Sighting>> free_parts(Path arc, const BallView& view, double reach) {
  constexpr double slowest = 0.12;     // m/s
  constexpr double longest_gap = 0.3;  // s
  std::vector<std::vector<Sighting>> parts;
  for (const Sighting& seen : arc) {
    const Path near = part_of(arc, seen.time - 0.1, seen.time + 0.1);
    if (distance(near.front().position, near.back().position) <= slowest * duration_of(near))
      continue;
    if (view.camera->robot_near(seen.position, seen.time, reach)) continue;
    if (parts.empty() || seen.time - parts.back().back().time > longest_gap) parts.emplace_back();
    parts.back().push_back(seen);
  }
  return parts;
}

}  // namespace

double GroundRun::roll_start() const {
  constexpr double settling = 0.03;  // s
  return has_switch ? pivot + settling : start();
}

double GroundRun::speed_at(double time) const {
  return pivot_speed - (time < pivot ? early_decel : late_decel) * (time - pivot);
}

Vec2 GroundRun::position_at(double time) const {
  return pivot_position + direction * ((pivot_speed + speed_at(time)) / 2 * (time - pivot));
}

std::vector<GroundRun> find_ground_runs(Path arc, const BallView& view, double reach) {
  if (arc.size() < shortest_run + 2) return {};
  std::vector<GroundRun> runs;
  for (const auto& part : free_parts(arc.subspan(1, arc.size() - 2), view, reach)) {
    for (Path rest = part; rest.size() >= shortest_run;) {
      auto run = first_run(rest, view.noise);
      if (!run) {
        rest = rest.subspan(shortest_run / 2);
        continue;
      }
      rest = rest.subspan(run->sightings.size());
      if (run->has_switch && run->end() > run->pivot + longest_roll_after_slide) {
        rest = part_of(part, run->roll_start(), unlimited);
        run = with_short_roll(*run, view.noise);
      }
      runs.push_back(std::move(*run));
    }
  }
  return runs;
}

}  // namespace omnipitch::fit
