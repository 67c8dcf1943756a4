#pragma once

#include "omnipitch/core/drawing/draw_world.h"
#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/seat.h"

// What the window and the browser both add to the look of a world.
namespace omnipitch::viewer {

/// Null for a body without one.
[[nodiscard]] const Seat* find_seat(std::span<const Seat> seats, BodyId id);
/// A body that a person can drive stands out.
[[nodiscard]] Colour seated_colour(const World& world, std::span<const Seat> seats, BodyId id);
[[nodiscard]] Colour colour_of_play(const MatchState& match);

/// The area that the referee wants robots to leave, and the spot for a ball placement.
[[nodiscard]] Drawing draw_referee_marks(const MatchState& match, Vec2 ball,
                                         const DrawOptions& options);

/// The seconds on a scoreboard: what is left of the stage, or `time` where it has no end.
[[nodiscard]] double match_clock(const MatchState& match, double time);

/// How the robots of a navigation run have fared so far.
struct Totals {
  std::size_t robots_with_tasks = 0;
  std::size_t arrived = 0;
  std::uint64_t collisions = 0;
};

[[nodiscard]] Totals totals_of(const World& world, const Frame& frame);

}  // namespace omnipitch::viewer
