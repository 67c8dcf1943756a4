#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

/// A robot other than the keeper touches the ball while wholly in its own defence area.
void check_defender_in_area(const RuleInput& input, Events& events) {
  if (input.match.play != Play::Running) return;
  for (const Touch& touch : input.ball.touches) {
    const Vec2 position = input.position(touch.robot);
    const double depth = -gap_to_defence_area(input.rules.pitch, touch.team, position);
    if (depth < input.radius(touch.robot) || input.is_keeper(touch.robot)) continue;
    events.push_back(input.event(EventType::DefenderInDefenseArea, touch.robot, position, depth));
    return;
  }
}

}  // namespace

Rule defender_in_area_rule() {
  return {
      .check = check_defender_in_area,
      .consequences = {
          {.event = EventType::DefenderInDefenseArea, .restart = penalty_kick, .optional = true}}};
}

}  // namespace omnipitch
