#include "omnipitch/server/referee/rules/rule_table.h"

#include <algorithm>

// The table of rules. Each row names a function `Rule NAME()` that a file in this folder defines.
//
// The order matters, since a rule's events take effect before the next rule is checked. A foul can
// void a goal in the same tick, and of two reasons to stop play the earlier one counts.
// clang-format off
#define OMNIPITCH_RULES(ROW) \
  ROW(crash_rule) \
  ROW(too_many_robots_rule) \
  ROW(ball_speed_rule) \
  ROW(attacker_in_area_rule) \
  ROW(defender_in_area_rule) \
  ROW(double_touch_rule) \
  ROW(dribbling_rule) \
  ROW(boundary_crossing_rule) \
  ROW(goal_rule) \
  ROW(ball_out_rule) \
  ROW(penalty_saved_rule) \
  ROW(penalty_retreat_rule) \
  ROW(encroachment_rule) \
  ROW(keeper_held_ball_rule) \
  ROW(no_progress_rule) \
  ROW(speed_in_stop_rule) \
  ROW(attacker_near_area_rule) \
  ROW(defender_near_kick_rule) \
  ROW(placement_interference_rule) \
  ROW(placement_rule)
// clang-format on

namespace omnipitch {

#define OMNIPITCH_DECLARE_RULE(name) Rule name();
OMNIPITCH_RULES(OMNIPITCH_DECLARE_RULE)

std::span<const Rule> all_rules() {
#define OMNIPITCH_MAKE_RULE(name) name(),
  static const std::vector<Rule> rules{OMNIPITCH_RULES(OMNIPITCH_MAKE_RULE)};
  return rules;
}

Consequence consequence_of(EventType type) {
  for (const Rule& rule : all_rules()) {
    const auto found = std::ranges::find(rule.consequences, type, &Consequence::event);
    if (found != rule.consequences.end()) return *found;
  }
  return {.event = type};
}

std::vector<EventType> optional_events() {
  std::vector<EventType> types;
  for (const Rule& rule : all_rules()) {
    for (const Consequence& consequence : rule.consequences) {
      if (consequence.optional) types.push_back(consequence.event);
    }
  }
  std::ranges::sort(types, {}, [](EventType type) { return name_of(type); });
  return types;
}

std::vector<RuleLimit> rule_limits() {
  std::vector<RuleLimit> limits;
  for (const Rule& rule : all_rules()) {
    limits.insert(limits.end(), rule.limits.begin(), rule.limits.end());
  }
  std::ranges::sort(limits, {}, &RuleLimit::key);
  return limits;
}

}  // namespace omnipitch
