#pragma once

#include "omnipitch/server/fit/ball_tracks.h"

namespace omnipitch::fit {

/// The start of an arc at which the ball got most of its speed, and so had no spin to match it.
struct Kick {
  double time = 0.0;      // s; between two frames, or while the ball was hidden
  bool by_robot = false;  // a simulator can also set a ball off by itself
};

/// Nothing if the arc begins with a rebound or a landing, or where the ball came into view.
/// `views` are those of all cameras, and `view` is among them.
[[nodiscard]] std::optional<Kick> find_kick(const Arc& arc, const BallView& view,
                                            std::span<const BallView> views);

}  // namespace omnipitch::fit
