#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double least_progress = 0.1;  // m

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

 private:
  ConditionTimer held_;
};

/// The ball stays near one point for too long.
class NoProgress {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const Vec2 ball = input.ball.position;
    if (input.match.play != Play::Running || distance(anchor_, ball) > least_progress) {
      anchor_ = ball;
      since_ = input.time();
    }
    if (!input.lasted(since_, input.rules.times.no_progress)) return;
    if (is_keepers_ball(input)) return;
    events.push_back(
        input.event(EventType::NoProgressInGame, Team::None, ball, input.time() - since_));
  }

 private:
  /// Only one team may play a ball in a defence area, and the rule above deals with it.
  static bool is_keepers_ball(const RuleInput& input) {
    const Vec2 ball = input.ball.position;
    return gap_to_defence_area(input.rules.pitch, half_owner(ball), ball) < 0.0 &&
           !input.rules.ignores(EventType::KeeperHeldBall);
  }

  Vec2 anchor_;
  double since_ = 0.0;  // s
};

}  // namespace

void add_stall_calls(std::vector<Call>& calls) {
  calls.emplace_back(KeeperHeldBall{});
  calls.emplace_back(NoProgress{});
}

}  // namespace omnipitch
