#include "omnipitch/server/fit/ball_events.h"

#include <algorithm>

namespace omnipitch::fit {
namespace {

constexpr double least_slide = 0.7;  // m/s^2

/// The time up to which a kick's first run shows that the ball stayed on the floor. Seen without
/// perspective, a flight is also straight, but it does not slow down.
double grounded_until(const Kick& kick, const std::vector<GroundRun>& runs) {
  constexpr double shortest_flight = 0.15;  // s
  constexpr double margin = 0.06;           // s
  const double earliest = kick.time + shortest_flight;
  if (runs.empty() || runs.front().start() > earliest || runs.front().early_decel < least_slide)
    return earliest;
  return std::max(earliest, runs.front().end() + margin);
}

/// A chip along the camera's line of sight also starts straight, but it cannot keep that up.
bool is_flat_kick(const Kick& kick, const GroundRun& run, const Arc& arc) {
  constexpr double slack = 0.25;  // s beside a robot, at either end
  return run.start() < kick.time + slack && run.early_decel > least_slide &&
         (run.has_switch || run.end() > arc.sightings.back().time - slack / 2);
}

void add_events(const Track& track, const BallView& view, std::span<const BallView> views,
                double reach, BallEvents& events) {
  constexpr double longest_unseen = 0.15;  // s from the end of a run to the arc after its impact
  double hopping_until = -unlimited;
  std::optional<GroundRun> last_run;
  for (const Arc& arc : arcs_of(track)) {
    const double start = arc.sightings.front().time;
    if (last_run && start - last_run->end() < longest_unseen)
      events.impacts.push_back({.view = &view, .before = *last_run, .after = arc.sightings});

    const auto kick = start > hopping_until ? find_kick(arc, view, views) : std::nullopt;
    std::vector<GroundRun> runs =
        find_ground_runs(part_of(arc.sightings, hopping_until, unlimited), view, reach);
    if (kick) {
      if (auto chip =
              fit_chip(arc.onward, kick->time, grounded_until(*kick, runs), view, views, reach)) {
        hopping_until = chip->end;
        runs = find_ground_runs(part_of(arc.sightings, hopping_until, unlimited), view, reach);
        events.chips.push_back({*kick, std::move(*chip)});
      } else if (!runs.empty() && is_flat_kick(*kick, runs.front(), arc)) {
        events.flat_kicks.push_back({.kick = *kick, .run = runs.front()});
      }
    }
    last_run = runs.empty() ? std::nullopt : std::optional(runs.back());
    events.runs.insert(events.runs.end(), runs.begin(), runs.end());
  }
}

/// Whether `next` is another camera's view of the same slide, up to its end.
bool finishes_slide(const GroundRun& run, const GroundRun& next) {
  const double handover = next.start();
  return next.has_switch && handover > run.start() && handover < run.end() + 0.05 &&
         next.pivot > run.end() - 0.1 && dot(run.direction, next.direction) > 0.995 &&
         std::abs(run.speed_at(handover) - next.speed_at(handover)) < 0.2;
}

}  // namespace

BallEvents find_ball_events(std::span<const BallView> views, const Footage& footage) {
  const double reach = footage.touching_distance() + 0.015;
  BallEvents events;
  for (const BallView& view : views) {
    for (const Track& track : view.tracks) add_events(track, view, views, reach, events);
  }
  for (FlatKick& flat : events.flat_kicks) {
    if (flat.run.has_switch) {
      flat.switch_run = flat.run;
      continue;
    }
    const auto next = std::ranges::find_if(
        events.runs, [&](const GroundRun& run) { return finishes_slide(flat.run, run); });
    if (next != events.runs.end()) flat.switch_run = *next;
  }
  return events;
}

}  // namespace omnipitch::fit
