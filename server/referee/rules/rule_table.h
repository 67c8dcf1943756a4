#pragma once

#include <span>

#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {

/// Every rule, in the order in which the referee checks them.
[[nodiscard]] std::span<const Rule> all_rules();

/// What the rule that introduces the type says about it. If none does, play just goes on.
[[nodiscard]] Consequence consequence_of(EventType type);

/// The events that a rules file may ignore, sorted by name.
[[nodiscard]] std::vector<EventType> optional_events();

/// The rules' own keys in `[limits]`, sorted by name.
[[nodiscard]] std::vector<RuleLimit> rule_limits();

}  // namespace omnipitch
