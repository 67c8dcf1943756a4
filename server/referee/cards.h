#pragma once

#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// Adds a foul to the team's counter. Gives `MultipleFouls` if that earns a yellow card, and
/// `MultipleCards` if it earns a red one.
std::optional<EventType> count_foul(TeamState& team, const RuleSet& rules);

/// Runs the team's yellow cards down by `seconds` of play.
void run_card_timers(TeamState& team, const RuleSet& rules, double seconds);

}  // namespace omnipitch
