#pragma once

#include "omnipitch/agents/navigation/common/navigator_config.h"
#include "omnipitch/agents/navigation/local/planning_context.h"

namespace omnipitch::navigation {

/// How much room to give one body.
struct SafetyMargins {
  double contact = 0.0;  // m between centres that counts as touching
  NavigatorConfig::ComfortBand band{};

  double reach = 0.0;            // m of reach zone beyond contact
  double reach_cost_rate = 0.0;  // s for each second spent at its centre
  double reach_lag = 0.0;        // s by which it trails the body
  Vec2 reach_shift;              // m

  double considered = unlimited;  // share of the horizon beyond which the body is ignored
  bool trusted = false;           // it is likely to avoid a distant touch itself
  double boldness = 0.0;          // 0 to 1: how little a gentle touch matters
};

/// In m: the gap that counts as touching, for errors in where the robot is and how it moves.
[[nodiscard]] double tolerance_of(const PlanningContext& context);

/// `speed` is the most that the body has had lately, and `fastest` that of any obstacle about.
[[nodiscard]] SafetyMargins margins_for(BodyId id, double speed, double fastest,
                                        const PlanningContext& context);

}  // namespace omnipitch::navigation
