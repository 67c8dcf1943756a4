#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double least_progress = 0.1;  // m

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

  void persist(Archive& archive) { archive(anchor_, since_); }

 private:
  /// Only one team may play a ball in a defence area, and `keeper_held_ball_rule` deals with it.
  static bool is_keepers_ball(const RuleInput& input) {
    const Vec2 ball = input.ball.position;
    return gap_to_defence_area(input.rules.pitch, half_owner(ball), ball) < 0.0 &&
           !input.rules.ignores(EventType::KeeperHeldBall);
  }

  Vec2 anchor_;
  double since_ = 0.0;  // s
};

}  // namespace

Rule no_progress_rule() {
  return {.check = NoProgress{},
          .consequences = {
              {.event = EventType::NoProgressInGame, .restart = force_start, .optional = true}}};
}

}  // namespace omnipitch
