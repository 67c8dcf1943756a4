#include "omnipitch/viewer/common/appearance.h"

#include <algorithm>

#include "omnipitch/viewer/common/palette.h"

namespace omnipitch::viewer {

const Seat* find_seat(std::span<const Seat> seats, BodyId id) {
  // Seats are in the order of their bodies.
  const auto next = std::partition_point(seats.begin(), seats.end(),
                                         [id](const Seat& seat) { return seat.first <= id; });
  return next != seats.begin() && next[-1].owns(id) ? &next[-1] : nullptr;
}

Colour seated_colour(const World& world, std::span<const Seat> seats, BodyId id) {
  const Seat* seat = find_seat(seats, id);
  const bool is_driven_by_hand = seat != nullptr && seat->is_human() && seat->team == Team::None;
  return is_driven_by_hand ? palette::human : body_colour(world, id);
}

Colour colour_of_play(const MatchState& match) {
  if (match.play == Play::Running) return palette::accent;
  if (match.play == Play::Halt) return palette::alarm;
  return match.team == Team::None ? palette::caution : palette::of(match.team);
}

Drawing draw_referee_marks(const MatchState& match, Vec2 ball, const DrawOptions& options) {
  Drawing drawing;
  if (match.ball_in_play || match.play == Play::Halt) return drawing;

  const Colour colour = match.team == Team::None ? palette::white : palette::of(match.team);
  const Disc zone{ball, match.limits.ball_distance};
  if (match.play == Play::BallPlacement && match.spot) {
    drawing.capsule({ball, *match.spot}, zone.radius, faded(colour, 0.1));
    const Drawing spot =
        draw_goal_mark({*match.spot, match.limits.placement_tolerance}, colour, options);
    drawing.shapes.insert(drawing.shapes.end(), spot.shapes.begin(), spot.shapes.end());
  } else {
    drawing.disc(zone, faded(colour, 0.1));
    drawing.circle(zone, faded(colour, 0.45), options.points(1));
  }
  return drawing;
}

double match_clock(const MatchState& match, double time) {
  const bool counts_down = match.stage != Stage::Practice && match.stage != Stage::Finished &&
                           match.stage != Stage::Shootout;
  return counts_down ? std::ceil(match.time_left) : time;
}

Totals totals_of(const World& world, const Frame& frame) {
  Totals totals;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    const Progress progress = id < frame.progress.size() ? frame.progress[id] : Progress{};
    totals.collisions += progress.collisions;
    if (id >= frame.tasks.size() || (!frame.tasks[id].goal && !frame.tasks[id].target)) continue;
    ++totals.robots_with_tasks;
    if (progress.arrived_at) ++totals.arrived;
  }
  return totals;
}

}  // namespace omnipitch::viewer
