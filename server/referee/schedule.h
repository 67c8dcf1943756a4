#pragma once

#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

[[nodiscard]] bool is_half(Stage stage);
[[nodiscard]] bool is_break(Stage stage);

/// What the clock shows as the stage begins, in s. A shoot-out has no clock.
[[nodiscard]] double duration_of(Stage stage, const RuleSet& rules);

/// The seconds for which play may stand still in a half. After that the clock runs regardless.
[[nodiscard]] double stoppage_allowance(Stage half, const RuleSet& rules);

/// The stage that follows the present one, given the score.
[[nodiscard]] Stage next_stage(const MatchState& match, const RuleSet& rules);

/// Whether one team is so far ahead that the match ends early.
[[nodiscard]] bool has_mercy_lead(const MatchState& match, const RuleSet& rules);

[[nodiscard]] bool is_shootout_over(const MatchState& match, const RuleSet& rules);

/// No match under these rules lasts longer, whatever its teams do, in simulated seconds.
[[nodiscard]] double longest_match(const RuleSet& rules);

}  // namespace omnipitch
