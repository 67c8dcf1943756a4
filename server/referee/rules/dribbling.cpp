#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

/// A robot takes the ball too far, in a straight line, without a visible gap between them.
class LongDribble {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const bool counts = is_open_play(input.match.play) && !input.ball.moved_by_hand;
    std::erase_if(dribbles_, [&](const Dribble& dribble) {
      return !counts || !is_at_ball(input.world, input.now, dribble.robot);
    });
    if (!counts) return;

    for (const Touch& touch : input.ball.touches) {
      if (std::ranges::find(dribbles_, touch.robot, &Dribble::robot) != dribbles_.end()) continue;
      dribbles_.push_back({.robot = touch.robot, .start = input.ball.position});
    }
    for (const Dribble& dribble : dribbles_) {
      const double carried = distance(dribble.start, input.ball.position);
      if (carried <= input.rules.limits.dribble_distance) continue;
      Event foul = input.event(EventType::BotDribbledBallTooFar, dribble.robot, input.ball.position,
                               carried);
      foul.origin = dribble.start;
      events.push_back(foul);
      return;
    }
  }

  void persist(Archive& archive) { archive(dribbles_); }

 private:
  struct Dribble {
    BodyId robot;
    Vec2 start;  // m, of the ball
  };

  std::vector<Dribble> dribbles_;  // two robots may have the ball between them
};

}  // namespace

Rule dribbling_rule() {
  return {.check = LongDribble{},
          .consequences = {{.event = EventType::BotDribbledBallTooFar,
                            .restart = free_kick_at_origin,
                            .optional = true}}};
}

}  // namespace omnipitch
