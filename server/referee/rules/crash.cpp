#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double drawn_crash_margin = 0.3;  // m/s between the two robots' speeds

/// Opponents meet too fast, in any state of play. The faster one is to blame.
void check_crash(const RuleInput& input, Events& events) {
  for (const Contact& contact : input.contacts) {
    if (contact.kind != ContactKind::Bodies) continue;
    if (contact.closing_speed <= input.rules.limits.crash_speed) continue;
    const Team team = input.team_of(contact.body);
    if (team == Team::None || input.team_of(contact.other) != opponent_of(team)) continue;

    const BodyId blue = team == Team::Blue ? contact.body : contact.other;
    const BodyId yellow = team == Team::Blue ? contact.other : contact.body;
    const double blue_faster_by =
        length(input.before.bodies[blue].velocity) - length(input.before.bodies[yellow].velocity);
    const bool drawn = std::abs(blue_faster_by) < drawn_crash_margin;
    const bool blue_first = drawn || blue_faster_by > 0.0;

    const Vec2 between = (input.position(blue) + input.position(yellow)) / 2;
    Event crash = input.event(drawn ? EventType::BotCrashDrawn : EventType::BotCrashUnique,
                              blue_first ? blue : yellow, between, contact.closing_speed);
    crash.other = blue_first ? yellow : blue;
    if (drawn) crash.team = Team::None;
    events.push_back(crash);
  }
}

}  // namespace

Rule crash_rule() {
  return {
      .check = check_crash,
      .consequences = {{.event = EventType::BotCrashUnique, .voids_goal = true, .optional = true},
                       {.event = EventType::BotCrashDrawn, .voids_goal = true, .optional = true}}};
}

}  // namespace omnipitch
