#pragma once

#include "omnipitch/server/referee/model/restart.h"

namespace omnipitch {

/// Whether the ball rests near enough to `spot`, and far enough from the lines and the defence
/// areas, for play to restart from where it is.
[[nodiscard]] bool needs_no_placing(const RuleInput& input, Vec2 spot);

/// Whether robots can be asked to fetch the ball: it is in sight, and not in a corner or a goal.
[[nodiscard]] bool robots_can_reach_ball(const RuleInput& input);

/// Updates the team's failure counter, and with it the right to place the ball.
void count_placement(TeamState& team, const RuleSet& rules, bool succeeded);

}  // namespace omnipitch
