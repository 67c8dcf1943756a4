#pragma once

#include "omnipitch/server/fit/ball_tracks.h"
#include "omnipitch/server/fit/statistics.h"

namespace omnipitch::fit {

/// The shares of its speed that the ball kept at one landing.
struct Landing {
  std::optional<Measurement> bounce;  // upwards; nothing where it only rolled on
  Measurement carry;                  // forwards
};

struct Chip {
  double speed = 0.0;               // m/s at the kick
  double end = 0.0;                 // s, by when it should have stopped hopping
  std::vector<Landing> landings;    // the first, and the second if that was seen too
  std::vector<Sighting> residuals;  // s since the kick, and m along and across its direction
};

/// Fits hops to the sightings that follow a kick, as a camera at an unknown place would see them.
/// A chip that leaves `view` is followed into another of the `views`.
/// Nothing unless it lands, later than `earliest_landing`, and is seen up to the next landing.
[[nodiscard]] std::optional<Chip> fit_chip(Path onward, double kick_time, double earliest_landing,
                                           const BallView& view, std::span<const BallView> views,
                                           double reach);

}  // namespace omnipitch::fit
