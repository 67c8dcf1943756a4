#pragma once

#include "omnipitch/server/fit/ball_events.h"
#include "omnipitch/server/fit/rolling.h"

namespace omnipitch::fit {

/// The share of its speed along the normal that the ball kept, for each rebound.
struct Rebounds {
  std::vector<Measurement> walls;  // the boundary; not goals, which may be padded
  std::vector<Measurement> hulls;  // not robots' fronts, which kick and dribble
};

/// The ball slows quickly after a rebound, so its speed just then depends on the carpet's figures.
[[nodiscard]] Rebounds measure_rebounds(std::span<const Impact> impacts, double sliding_decel,
                                        const RollingLaw& rolling, const Footage& footage);

}  // namespace omnipitch::fit
