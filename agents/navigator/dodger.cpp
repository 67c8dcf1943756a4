#include "omnipitch/agents/navigator/dodger.h"

#include "omnipitch/agents/navigator/tuning.h"

namespace omnipitch {
namespace {

constexpr std::size_t refined_count = 8;
constexpr std::size_t surveyed_count = 48;

}  // namespace

Manoeuvre Dodger::choose(const Situation& situation) {
  const double time = situation.now.time;
  last_.manoeuvre.duration -= time - last_time_;
  if (last_.manoeuvre.duration < situation.now.world.dt()) last_.manoeuvre = {};
  last_time_ = time;

  Choice best = refine(situation);
  const bool alarmed = best.risk > last_.risk + tuning::alarm;
  const bool uneasy = best.risk > tuning::calm || best.manoeuvre.duration > 0.0;
  if (alarmed || (uneasy && time >= next_survey_)) {
    next_survey_ = time + tuning::survey_period;
    if (const Choice other = survey(situation); other.cost < best.cost) best = other;
  }
  last_ = best;
  return best.manoeuvre;
}

Dodger::Choice Dodger::refine(const Situation& situation) {
  const double speed = situation.mobility.speed;
  const double horizon = situation.mobility.horizon();
  Manoeuvre base = last_.manoeuvre;
  if (base.duration == 0.0) {
    base = {at_most(situation.course.waypoints[0].position * 3.0, speed), horizon / 4};
  }

  std::array<Manoeuvre, refined_count> manoeuvres{Manoeuvre{}, last_.manoeuvre};
  for (std::size_t i = 2; i < refined_count; i += 2) {
    const double size = 0.07 * static_cast<double>(i);
    const Vec2 nudge = random_.in_box({size * speed, size * speed});
    const double longer = random_.uniform(-size, size) * horizon * 0.6;
    for (const std::size_t j : {i, i + 1}) {
      const double sign = j == i ? 1.0 : -1.0;
      manoeuvres[j] = {at_most(base.velocity + nudge * sign, speed),
                       std::clamp(base.duration + longer * sign, 0.05 * horizon, horizon)};
    }
  }
  return best_of(manoeuvres, situation);
}

Dodger::Choice Dodger::survey(const Situation& situation) {
  const double speed = situation.mobility.speed;
  const double horizon = situation.mobility.horizon();
  std::array<Manoeuvre, surveyed_count> manoeuvres;
  std::size_t count = 0;
  for (const double duration : {0.15, 0.35, 0.6, 1.0})
    manoeuvres[count++] = {{}, duration * horizon};

  // A sunflower spiral covers the disc of velocities evenly, from a new angle each time.
  constexpr Vec2 golden_turn{-0.7373688780783197, 0.6754902942615238};
  Vec2 along = random_.any_direction();
  for (std::size_t i = 0; count < surveyed_count; ++i) {
    const double share = std::min(1.0, std::sqrt((static_cast<double>(i) + 0.5) / 22));
    manoeuvres[count++] = {along * (share * speed), random_.uniform(0.12, 0.9) * horizon};
    along = from_frame(along, golden_turn);
  }
  return best_of(manoeuvres, situation);
}

Dodger::Choice Dodger::best_of(std::span<const Manoeuvre> manoeuvres,
                               const Situation& situation) const {
  alignas(Bundle) std::array<Bundle, surveyed_count / lane_count> storage;
  const std::span<Bundle> bundles(storage.data(), manoeuvres.size() / lane_count);
  situation.rollout.play(manoeuvres, bundles);
  situation.hazards.assess(bundles);

  const Vec2 ahead = unit(situation.course.waypoints[0].position);
  const double left_cost = situation.hazards.has_robots() ? tuning::keep_right : 0.0;
  Choice best;
  for (std::size_t i = 0; i < manoeuvres.size(); ++i) {
    const Bundle& bundle = bundles[i / lane_count];
    const std::size_t lane = i % lane_count;
    const Manoeuvre& manoeuvre = manoeuvres[i];
    double cost = bundle.delay[lane] + bundle.risk[lane];
    if (manoeuvre.duration > 0.0) {
      cost += tuning::loyalty * (manoeuvre.velocity == last_.manoeuvre.velocity ? 1 : 2);
      cost += left_cost * std::max(0.0, cross(ahead, manoeuvre.velocity)) * manoeuvre.duration;
    }
    if (cost < best.cost) best = {manoeuvre, cost, bundle.risk[lane]};
  }
  return best;
}

}  // namespace omnipitch
