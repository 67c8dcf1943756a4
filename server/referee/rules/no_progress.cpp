#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double least_progress = 0.1;  // m

/// The ball stays in one defence area for too long, touched or not.
class KeeperHeldBall {
 public:
  void operator()(const Moment& moment, Events& events) {
    const Vec2 ball = moment.ball.position;
    const Team defenders = half_owner(ball);
    const bool inside = moment.match.play == Play::Running && !moment.ball.moved_by_hand &&
                        gap_to_defence_area(moment.rules.pitch, defenders, ball) < 0.0;
    const double seconds = held_.update(moment, inside);
    if (seconds < moment.rules.limits.keeper_time - clock_slack) return;
    events.push_back(moment.event(EventType::KeeperHeldBall, defenders, ball, seconds));
  }

 private:
  Spell held_;
};

/// The ball stays near one point for too long.
class NoProgress {
 public:
  void operator()(const Moment& moment, Events& events) {
    const Vec2 ball = moment.ball.position;
    if (moment.match.play != Play::Running || distance(anchor_, ball) > least_progress) {
      anchor_ = ball;
      since_ = moment.time();
    }
    if (!moment.lasted(since_, moment.rules.times.no_progress)) return;
    if (is_keepers_ball(moment)) return;
    events.push_back(
        moment.event(EventType::NoProgressInGame, Team::None, ball, moment.time() - since_));
  }

 private:
  /// Only one team may play a ball in a defence area, and the rule above deals with it.
  static bool is_keepers_ball(const Moment& moment) {
    const Vec2 ball = moment.ball.position;
    return gap_to_defence_area(moment.rules.pitch, half_owner(ball), ball) < 0.0 &&
           !moment.rules.ignores(EventType::KeeperHeldBall);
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
