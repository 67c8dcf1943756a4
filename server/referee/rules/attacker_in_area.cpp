#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// A robot touches the ball while any part of it is in the opponents' defence area.
class AttackerInArea {
 public:
  void operator()(const RuleInput& input, Events& events) {
    if (!is_open_play(input.match.play)) return;
    for (const Touch& touch : input.ball.touches) {
      const Vec2 position = input.position(touch.robot);
      const double depth =
          input.radius(touch.robot) -
          gap_to_defence_area(input.rules.pitch, opponent_of(touch.team), position);
      if (depth <= 0.0 || !cooldown_.allows(input, touch.team)) continue;
      events.push_back(
          input.event(EventType::AttackerTouchedBallInDefenseArea, touch.robot, position, depth));
    }
  }

  void persist(Archive& archive) { archive(cooldown_); }

 private:
  Cooldown cooldown_;
};

}  // namespace

Rule attacker_in_area_rule() {
  return {.check = AttackerInArea{},
          .consequences = {{.event = EventType::AttackerTouchedBallInDefenseArea,
                            .voids_goal = true,
                            .optional = true}}};
}

}  // namespace omnipitch
