#pragma once

#include "omnipitch/agents/navigation/global/elastic_band.h"
#include "omnipitch/core/model/command.h"

namespace omnipitch::navigation {

/// Holds a robot closely to the band, at the share `pace` of its speeds. The band's own direction
/// and curvature steer it, and feedback takes out what error is left. An omni drive's turning is
/// left at 0. A differential drive that `can_turn` nowhere near backs along the band if need be.
[[nodiscard]] Command follow_band(const ElasticBand& band, const BodyState& robot,
                                  const Mobility& mobility, double pace, bool can_turn);

}  // namespace omnipitch::navigation
