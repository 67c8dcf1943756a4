#include "omnipitch/server/fit/findings.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/fit/frame_times.h"
#include "omnipitch/server/fit/least_squares.h"
#include "omnipitch/server/fit/rebounds.h"
#include "omnipitch/server/fit/robot_limits.h"

namespace omnipitch::fit {
namespace {

constexpr std::size_t fewest_events = 3;  // for a figure at all
constexpr std::size_t ample_events = 8;   // for one without a warning
constexpr double largest_error = 0.12;    // of a figure, as a share of it

/// Collects the figures that their events support, and the reasons to leave out or doubt others.
class FigureList {
 public:
  void add(const Range& range, Figure figure) {
    const FigureName& name = figure.name;
    Estimate& estimate = figure.estimate;
    // A ball's events just happen. Whether a robot shows its limit is up to its team.
    const std::string lack = name.table == "ball"
                                 ? fmt::format("too few {} ({})", name.events, estimate.count)
                                 : std::string("the robots seldom went to their limit");
    const bool is_absent = name.key == "rolling_drag" && estimate.value == 0.0;
    if (estimate.count < fewest_events) return warn(lack + ": left out", name);
    if (!is_absent && !(estimate.error < largest_error * estimate.value))
      return warn(concat("the ", name.events, " disagree too much: left out"), name);

    if (estimate.count < ample_events) warn(lack + ": do not rely on", name);
    estimate.value = std::clamp(estimate.value, range.low, range.high);
    figures_.push_back(std::move(figure));
  }

  [[nodiscard]] std::optional<double> value_of(std::string_view key) const {
    for (const Figure& figure : figures_) {
      if (figure.name.key == key) return figure.estimate.value;
    }
    return std::nullopt;
  }

  void move_into(Findings& findings) {
    findings.figures = std::move(figures_);
    for (const auto& [reason, keys] : doubts_)
      findings.warnings.push_back(reason + " " + list_of(keys, "and"));
  }

 private:
  void warn(const std::string& reason, const FigureName& name) {
    auto same = std::ranges::find(doubts_, reason, &Doubt::reason);
    if (same == doubts_.end()) same = doubts_.insert(same, {.reason = reason});
    same->keys.emplace_back(name.key);
  }

  struct Doubt {
    std::string reason;
    std::vector<std::string> keys;
  };
  std::vector<Figure> figures_;
  std::vector<Doubt> doubts_;
};

/// Each event once, and only those that the camera saw well enough.
std::vector<Measurement> usable(std::vector<Measurement> measurements) {
  constexpr double vaguest = 0.18;  // its error, as a share of its value
  std::erase_if(measurements, [](const Measurement& one) {
    return !(one.error < vaguest * std::abs(one.value));
  });
  return once_each(std::move(measurements));
}

void add_mean(FigureList& figures, const FigureName& name, const Range& range,
              const std::vector<Measurement>& measurements) {
  const std::vector<Measurement> events = usable(measurements);
  Figure figure{.name = name, .estimate = combine(events)};
  for (const Measurement& one : events) figure.singles.push_back(one.value);
  figures.add(range, std::move(figure));
}

void add_slide(FigureList& figures, std::span<const FlatKick> kicks) {
  constexpr double timing = 0.004;  // s, the standard error of a kick's time
  std::vector<Measurement> decels;
  std::vector<Measurement> ratios;
  for (const FlatKick& flat : kicks) {
    const GroundRun& run = flat.run;
    decels.push_back({flat.kick.time, run.early_decel, run.early_decel_error});
    if (!flat.switch_run) continue;
    const double ratio = flat.switch_run->pivot_speed / flat.speed();
    const double slide_time = flat.switch_run->pivot - flat.kick.time;
    const double speed_error =
        std::hypot(run.early_decel_error * slide_time / 2, run.early_decel * timing);
    ratios.push_back(
        {flat.kick.time, ratio,
         std::hypot(flat.switch_run->pivot_speed_error, ratio * speed_error) / flat.speed()});
  }
  add_mean(figures, {"ball", "sliding_decel", "m/s^2", "kicks"}, range_of(&BallSpec::sliding_decel),
           decels);
  add_mean(figures, {"ball", "rolling_ratio", "", "kicks"}, share_range, ratios);
}

void add_roll(FigureList& figures, std::span<const Roll> rolls, const RollingLaw& law) {
  Figure decel{.name = {"ball", "rolling_decel", "m/s^2", "rolls"}, .estimate = law.decel};
  for (const Roll& roll : rolls)
    decel.singles.push_back(roll.decel - law.drag.value * square(roll.speed));
  figures.add(range_of(&BallSpec::rolling_decel), std::move(decel));
  if (figures.value_of("rolling_decel"))
    figures.add(range_of(&BallSpec::rolling_drag),
                {.name = {"ball", "rolling_drag", "1/m", "rolls"}, .estimate = law.drag});
}

void add_landings(FigureList& figures, std::span<const ChipKick> chips) {
  std::array<std::vector<Measurement>, 2> bounces;  // first and later
  std::array<std::vector<Measurement>, 2> carries;
  std::vector<Measurement> carries_into_a_roll;
  for (const ChipKick& kick : chips) {
    for (std::size_t i = 0; i < kick.chip.landings.size(); ++i) {
      const Landing& landing = kick.chip.landings[i];
      if (landing.bounce) bounces.at(i).push_back(*landing.bounce);
      (landing.bounce ? carries.at(i) : carries_into_a_roll).push_back(landing.carry);
    }
  }
  // What seems a roll can hold a hop too small to see, so those are only the second choice.
  if (usable(carries[1]).size() < fewest_events)
    carries[1].insert(carries[1].end(), carries_into_a_roll.begin(), carries_into_a_roll.end());

  const Range bounce = range_of(&BallSpec::bounce);
  add_mean(figures, {"ball", "bounce", "", "chips"}, bounce, bounces[0]);
  add_mean(figures, {"ball", "first_bounce_carry", "", "chips"}, share_range, carries[0]);
  add_mean(figures, {"ball", "later_bounce", "", "chips"}, bounce, bounces[1]);
  add_mean(figures, {"ball", "later_bounce_carry", "", "chips"}, share_range, carries[1]);
}

/// A wall stands still and its normal is known, so it is the better witness.
void add_restitution(FigureList& figures, Rebounds rebounds) {
  if (usable(rebounds.walls).size() < ample_events)
    rebounds.walls.insert(rebounds.walls.end(), rebounds.hulls.begin(), rebounds.hulls.end());
  add_mean(figures, {"ball", "restitution", "", "rebounds"}, share_range, rebounds.walls);
}

void add_limits(FigureList& figures, const RobotLimits& limits) {
  const auto add = [&](std::string_view key, std::string_view unit, double Limits::* member,
                       const Estimate& estimate) {
    figures.add(range_of(member),
                {.name = {"limits", key, unit, "manoeuvres"}, .estimate = estimate});
  };
  add("max_speed", "m/s", &Limits::max_speed, limits.speed);
  add("max_acceleration", "m/s^2", &Limits::max_acceleration, limits.acceleration);
  add("max_braking", "m/s^2", &Limits::max_braking, limits.braking);
  add("max_turn_rate", "rad/s", &Limits::max_turn_rate, limits.turn_rate);
  add("max_turn_acceleration", "rad/s^2", &Limits::max_turn_acceleration, limits.turn_acceleration);
}

/// The mean of the kicks that come near to the hardest.
Estimate hardest(std::vector<Measurement> speeds) {
  speeds = once_each(std::move(speeds));
  std::vector<double> values;
  values.reserve(speeds.size());
  for (const Measurement& one : speeds) values.push_back(one.value);
  const double top = quantile(values, 0.97);
  std::erase_if(speeds, [&](const Measurement& one) { return one.value < 0.93 * top; });
  return combine(speeds);
}

void add_kicker(FigureList& figures, const BallEvents& events) {
  std::vector<Measurement> flat_speeds;
  std::vector<Measurement> chip_speeds;
  for (const FlatKick& flat : events.flat_kicks) {
    if (flat.kick.by_robot) flat_speeds.push_back({flat.kick.time, flat.speed()});
  }
  for (const auto& [kick, chip] : events.chips) {
    if (kick.by_robot) chip_speeds.push_back({kick.time, chip.speed});
  }
  figures.add(range_of(&Kicker::max_kick_speed),
              {{"kicker", "max_kick_speed", "m/s", "hard kicks"}, hardest(flat_speeds)});
  figures.add(range_of(&Kicker::max_chip_speed),
              {{"kicker", "max_chip_speed", "m/s", "hard chips"}, hardest(chip_speeds)});
}

/// Against the simulator's ball, with only the kick's place and speed left free.
Residuals residuals_against(const BallSpec& spec, const FlatKick& flat) {
  const GroundRun& run = flat.run;
  const Vec2 origin = run.position_at(flat.kick.time);
  const auto misses = [&](const Numbers<2>& x) {
    const Ball kicked = struck({.position = {x[0], 0.0}, .velocity = {x[1], 0.0}}, spec);
    Residuals residuals;
    for (const Sighting& seen : run.sightings) {
      const double time = seen.time - flat.kick.time;
      residuals.push_back({time, to_frame(seen.position - origin, run.direction) -
                                     advance(kicked, spec, time).position});
    }
    return residuals;
  };
  const auto best = minimise(Numbers<2>{0.0, flat.speed()}, [&](const Numbers<2>& x) {
    std::vector<double> along;
    for (const Sighting& miss : misses(x)) along.push_back(miss.position.x / run.noise);
    return along;
  });
  return misses(best.value);
}

void add_residuals(Findings& findings, const BallEvents& events, const RollingLaw& law) {
  for (const ChipKick& kick : events.chips) findings.chip_residuals.push_back(kick.chip.residuals);

  const Figure* slide = findings.ball_figure("sliding_decel");
  const Figure* ratio = findings.ball_figure("rolling_ratio");
  if (slide == nullptr || ratio == nullptr || findings.ball_figure("rolling_decel") == nullptr)
    return;
  const BallSpec spec{.sliding_decel = slide->estimate.value,
                      .rolling_decel = law.decel.value,
                      .rolling_ratio = ratio->estimate.value,
                      .rolling_drag = law.drag.value};
  for (const FlatKick& flat : events.flat_kicks)
    findings.kick_residuals.push_back(residuals_against(spec, flat));
}

template <class Event>
std::size_t count_kicks(const std::vector<Event>& events) {
  std::vector<Measurement> times;
  times.reserve(events.size());
  for (const Event& event : events) times.push_back({.time = event.kick.time});
  return once_each(std::move(times)).size();
}

}  // namespace

const Figure* Findings::ball_figure(std::string_view key) const {
  const auto found = std::ranges::find_if(figures, [&](const Figure& figure) {
    return figure.name.table == "ball" && figure.name.key == key;
  });
  return found == figures.end() ? nullptr : &*found;
}

Findings fit_footage(Footage footage) {
  Findings findings{.warnings = footage.warnings, .cameras = footage.cameras.size()};
  std::vector<BallView> views;
  for (Camera& camera : footage.cameras) {
    even_out_frame_times(camera);
    views.push_back(track_ball(camera));
    findings.noise = std::max(findings.noise, views.back().noise.position);
    if (!camera.frames.empty())
      findings.duration = std::max(findings.duration, camera.frames.back().time);
  }
  const BallEvents events = find_ball_events(views, footage);
  findings.flat_kicks = count_kicks(events.flat_kicks);
  findings.chips = count_kicks(events.chips);
  findings.rolls = find_rolls(events.runs);
  const RollingLaw law = fit_rolling_law(findings.rolls);

  FigureList figures;
  add_slide(figures, events.flat_kicks);
  add_roll(figures, findings.rolls, law);
  add_landings(figures, events.chips);
  const double sliding_decel = figures.value_of("sliding_decel").value_or(BallSpec{}.sliding_decel);
  add_restitution(figures, measure_rebounds(events.impacts, sliding_decel, law, footage));
  add_limits(figures, measure_robot_limits(footage));
  add_kicker(figures, events);
  figures.move_into(findings);
  add_residuals(findings, events, law);
  return findings;
}

}  // namespace omnipitch::fit
