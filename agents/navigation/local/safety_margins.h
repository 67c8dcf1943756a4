#pragma once

#include "omnipitch/agents/navigation/common/navigator_config.h"
#include "omnipitch/agents/navigation/local/planning_context.h"

namespace omnipitch::navigation {

/// How wide a berth to give one body.
struct Berth {
  double contact = 0.0;  // m between centres that counts as touching
  tuning::Margin margin{};

  double halo = 0.0;            // m beyond contact
  double halo_cost_rate = 0.0;  // s for each second spent at its centre
  double halo_lag = 0.0;        // s by which it trails the body
  Vec2 halo_shift;              // m

  double heeded = unlimited;  // share of the horizon beyond which the body is ignored
  bool trusted = false;       // it is likely to avoid a distant touch itself
  double boldness = 0.0;      // 0 to 1: how little a gentle touch matters
};

/// In m: the gap that counts as touching, for errors in where the robot is and how it moves.
[[nodiscard]] double tolerance_of(const Outlook& outlook);

/// `speed` is the most that the body has had lately, and `fastest` that of any obstacle about.
[[nodiscard]] Berth berth_for(BodyId id, double speed, double fastest, const Outlook& outlook);

}  // namespace omnipitch::navigation
