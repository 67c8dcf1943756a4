#include "omnipitch/server/fit/chip.h"

#include <algorithm>

#include "omnipitch/server/fit/chip_model.h"

namespace omnipitch::fit {
namespace {

constexpr double longest_chip = 3.5;    // s from the kick to the last hop
constexpr double after_landing = 0.09;  // s of sightings that show when a landing was
constexpr std::array bounce_guesses{0.25, 0.35, 0.45, 0.55, 0.65, 0.78};

struct ChipFit : Minimum<ChipUnknowns> {
  Hops hops;
  double until = 0.0;  // s after the kick, up to which it explains the sightings

  /// Whether the ball lost some of its forward speed there, as on a floor it must.
  [[nodiscard]] bool carries_on_at(std::size_t landing) const {
    const double carry = value[Carry + landing];
    return carry > 0.3 && carry < 1.05 + 2 * error[Carry + landing];
  }
  [[nodiscard]] bool bounces_at(std::size_t landing) const {
    return value[Bounce + landing] > 0 && value[Bounce + landing] < 0.95;
  }
};

/// What one camera saw of a chip.
struct Witness {
  const BallView* view = nullptr;
  Path path;
};

/// Adds one landing after another to the model of a chip.
class ChipFitter {
 public:
  /// The first witness saw the kick.
  ChipFitter(std::initializer_list<Witness> witnesses, double kick_time, double reach)
      : kick_time_(kick_time), origin_(witnesses.begin()->path.front().position), reach_(reach) {
    for (const Witness& witness : witnesses) {
      views_.push_back(witness.view);
      std::vector<Sighting>& path = paths_.emplace_back();
      for (const Sighting& seen : part_of(witness.path, kick_time, kick_time + longest_chip))
        path.push_back({seen.time - kick_time, seen.position - origin_});
    }
  }

  [[nodiscard]] std::optional<Chip> fit(double earliest_landing) const {
    for (const Sighting& kink : possible_landings()) {
      if (kick_time_ + kink.time < earliest_landing) continue;
      const auto first = first_landing(kink);
      const auto second = first ? second_landing(*first) : std::nullopt;
      if (second) return describe(ending(*second).value_or(*second));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::vector<Sighting> possible_landings() const {
    constexpr double longest_flight = 1.5;   // s
    constexpr double softest_landing = 0.3;  // m/s, as a camera sees it
    constexpr std::size_t most_tries = 3;
    std::vector<Sighting> kinks;
    for (std::size_t camera = 0; camera < paths_.size(); ++camera) {
      const Path flight = part_of(paths_[camera], 0.0, longest_flight);
      for (const std::size_t kink : find_kinks(flight, views_[camera]->noise, softest_landing))
        kinks.push_back(flight[kink]);
    }
    std::ranges::stable_sort(kinks, {}, &Sighting::time);
    kinks.resize(std::min(kinks.size(), most_tries * paths_.size()));
    return kinks;
  }

  [[nodiscard]] std::vector<Vec2> misses(const ChipModel& x, const Hops& hops, double until,
                                         std::size_t camera) const {
    const Path path = part_of(paths_[camera], 0.0, until);
    Flight flight(x, hops);
    std::vector<Vec2> residuals;
    residuals.reserve(path.size());
    for (const Sighting& seen : path)
      residuals.push_back(seen.position - flight.seen_position(seen.time, camera));
    return residuals;
  }

  /// Nothing unless the result explains the sightings up to `until`.
  [[nodiscard]] std::optional<ChipFit> refine(const ChipModel& start, const Hops& hops,
                                              double until) const {
    const double speed = length({start[VelocityX], start[VelocityY]});
    const auto best = minimise(start, [&](const ChipModel& x) {
      std::vector<double> residuals;
      for (std::size_t camera = 0; camera < paths_.size(); ++camera) {
        const double noise = views_[camera]->noise.at(speed);
        for (const Vec2 miss : misses(x, hops, until, camera)) {
          residuals.push_back(miss.x / noise);
          residuals.push_back(miss.y / noise);
        }
      }
      add_priors(x, residuals);
      return residuals;
    });
    for (std::size_t camera = 0; camera < paths_.size(); ++camera) {
      if (!is_only_noise(misses(best.value, hops, until, camera), views_[camera]->noise.at(speed)))
        return std::nullopt;
    }
    return ChipFit{best, hops, until};
  }

  /// Whether the landing was away from robots, and a camera saw the ball come and go.
  [[nodiscard]] bool is_clear(const ChipModel& x, std::size_t landing) const {
    constexpr double shortest_hop = 0.07;  // s
    constexpr double widest_turn = 0.35;   // rad
    if (hop_time(x, landing) < shortest_hop || std::abs(x[Turn + landing]) > widest_turn)
      return false;
    const double time = landing_time(x, landing);
    const Vec2 place = origin_ + Flight(x, {.landings = landing}).true_position(time);
    bool was_seen = false;
    for (std::size_t camera = 0; camera < paths_.size(); ++camera) {
      if (views_[camera]->camera->robot_near(place, kick_time_ + time, reach_)) return false;
      was_seen |= part_of(paths_[camera], time - after_landing, time).size() >= 2 &&
                  part_of(paths_[camera], time, time + after_landing).size() >= 2;
    }
    return was_seen;
  }

  [[nodiscard]] std::optional<ChipFit> first_landing(const Sighting& kink) const {
    constexpr double lowest_camera = 2.0;  // m
    ChipModel x{};
    x[FlightTime] = kink.time;
    x[VelocityX] = kink.position.x / kink.time;
    x[VelocityY] = kink.position.y / kink.time;
    std::fill_n(&x[InverseHeight], chip_cameras, 0.15);
    std::fill_n(&x[Bounce], distinct_landings, 0.45);
    std::fill_n(&x[Carry], distinct_landings, 0.8);
    const auto fit = refine(x, {.landings = 1}, kink.time + after_landing);
    if (!fit || !is_clear(fit->value, 0)) return std::nullopt;
    const double inverse_height = fit->value[InverseHeight];  // 0 for a view without perspective
    return inverse_height > -0.05 && inverse_height < 1 / lowest_camera ? fit : std::nullopt;
  }

  /// Its time tells how the first one bounced.
  [[nodiscard]] std::optional<ChipFit> second_landing(const ChipFit& first) const {
    constexpr double largest_error = 0.06;  // of the bounce; more means that no landing shows
    std::optional<ChipFit> best;
    for (const double guess : bounce_guesses) {
      std::optional<ChipFit> fit = first;
      fit->value[Bounce] = guess;
      // The second round takes the sightings that go with the landing that the first one found.
      for (int round = 0; round < 2 && fit; ++round)
        fit = refine(fit->value, {.landings = 2}, landing_time(fit->value, 1) + after_landing);
      if (!fit || !is_clear(fit->value, 1)) continue;
      if (!fit->bounces_at(0) || !fit->carries_on_at(0) || !fit->carries_on_at(1)) continue;
      if (fit->error[Bounce] < (best ? best->error[Bounce] : largest_error)) best = fit;
    }
    return best;
  }

  /// The ball rolls on after its second landing, or after a later one. This is the number of
  /// landings that explains the same sightings best, if any does.
  [[nodiscard]] std::optional<ChipFit> ending(const ChipFit& second) const {
    constexpr std::size_t most_landings = 6;
    constexpr double price_of_a_hop = 4.0;  // in squared standard errors; noise buys less
    const double until = landing_time(second.value, 1) + 0.7 * hop_time(second.value, 1) + 0.13;
    std::optional<ChipFit> best = refine(second.value, {.landings = 2, .then_rolls = true}, until);
    const auto price_of = [](const ChipFit& fit) {
      return fit.cost + price_of_a_hop * static_cast<double>(fit.hops.landings);
    };
    for (std::size_t landings = 3; landings <= most_landings; ++landings) {
      for (const double guess : bounce_guesses) {
        ChipModel start = second.value;
        start[Bounce + 1] = start[Bounce + 2] = guess;
        start[Carry + 2] = start[Carry + 1];
        const auto fit = refine(start, {.landings = landings, .then_rolls = true}, until);
        if (fit && fit->bounces_at(1) && (!best || price_of(*fit) < price_of(*best))) best = fit;
      }
    }
    if (!best || !best->carries_on_at(1)) return std::nullopt;
    const std::size_t last = std::min(best->hops.landings, distinct_landings) - 1;
    return is_clear(best->value, last) ? best : std::nullopt;
  }

  [[nodiscard]] Chip describe(const ChipFit& fit) const {
    const auto measure = [&](std::size_t unknown) {
      return Measurement{kick_time_, fit.value[unknown], fit.error[unknown]};
    };
    const ChipModel& x = fit.value;
    const Vec2 velocity{x[VelocityX], x[VelocityY]};
    // Hops shorten by about the same share each time, so their times have a geometric sum.
    Chip chip{.speed = length({length(velocity), gravity * x[FlightTime] / 2}),
              .end = kick_time_ + x[FlightTime] / (1 - std::clamp(x[Bounce], 0.0, 0.8)),
              .landings = {{measure(Bounce), measure(Carry)}}};
    if (fit.hops.landings > 2) {
      chip.landings.push_back({measure(Bounce + 1), measure(Carry + 1)});
    } else if (fit.hops.then_rolls) {
      chip.landings.push_back({.carry = measure(Carry + 1)});
    }
    for (std::size_t camera = 0; camera < paths_.size(); ++camera) {
      const std::vector<Vec2> residuals = misses(x, fit.hops, fit.until, camera);
      for (std::size_t i = 0; i < residuals.size(); ++i)
        chip.residuals.push_back({paths_[camera][i].time, to_frame(residuals[i], unit(velocity))});
    }
    return chip;
  }

  double kick_time_;  // s
  Vec2 origin_;       // m
  double reach_;      // m
  // By camera
  std::vector<const BallView*> views_;
  std::vector<std::vector<Sighting>> paths_;  // relative to the kick's time and the origin
};

/// The other camera into whose view the ball went, when the first one lost it.
std::optional<Witness> next_witness(const Witness& first, double kick_time,
                                    std::span<const BallView> views) {
  constexpr double parallax = 1.5;       // m by which two cameras can disagree about a chip
  constexpr double longest_gap = 0.4;    // s in which neither sees it
  constexpr double worth_following = 2;  // s after the kick
  const Path own = part_of(first.path, kick_time, kick_time + worth_following);
  if (own.empty()) return std::nullopt;
  const Sighting& last = own.back();
  if (last.time > kick_time + worth_following - longest_gap) return std::nullopt;
  std::optional<Witness> best;
  std::size_t most = 0;
  for (const BallView& view : views) {
    if (&view == first.view) continue;
    for (const Track& track : view.tracks) {
      const Path beyond = part_of(track.sightings, last.time, last.time + longest_gap);
      if (beyond.size() <= most || distance(beyond.front().position, last.position) > parallax ||
          distance(beyond.front().position, beyond.back().position) < 0.05) {
        continue;
      }
      best = {&view, track.sightings};
      most = beyond.size();
    }
  }
  return best;
}

}  // namespace

std::optional<Chip> fit_chip(Path onward, double kick_time, double earliest_landing,
                             const BallView& view, std::span<const BallView> views, double reach) {
  const Witness first{&view, onward.subspan(1)};
  auto alone = ChipFitter({first}, kick_time, reach).fit(earliest_landing);
  if (alone && alone->landings.size() > 1) return alone;
  const auto next = next_witness(first, kick_time, views);
  auto together =
      next ? ChipFitter({first, *next}, kick_time, reach).fit(earliest_landing) : std::nullopt;
  return together ? together : alone;
}

}  // namespace omnipitch::fit
