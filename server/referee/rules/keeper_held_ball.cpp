#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// The ball stays in one defence area for too long, touched or not.
class KeeperHeldBall {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const Vec2 ball = input.ball.position;
    const Team defenders = half_owner(ball);
    const bool inside = input.match.play == Play::Running && !input.ball.moved_by_hand &&
                        gap_to_defence_area(input.rules.pitch, defenders, ball) < 0.0;
    const double seconds = held_.update(input, inside);
    if (seconds < input.rules.limits.keeper_time - clock_slack) return;
    events.push_back(input.event(EventType::KeeperHeldBall, defenders, ball, seconds));
  }

  void persist(Archive& archive) { archive(held_); }

 private:
  ConditionTimer held_;
};

}  // namespace

Rule keeper_held_ball_rule() {
  return {
      .check = KeeperHeldBall{},
      .consequences = {
          {.event = EventType::KeeperHeldBall, .restart = free_kick_at_origin, .optional = true}}};
}

}  // namespace omnipitch
