#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

/// The robot that put the ball in play touches it again before any other does.
class DoubleTouch {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const MatchState& match = input.match;
    const std::optional<LastTouch>& last = input.ball.last_touch;
    if (match.play == Play::Kickoff || match.play == Play::FreeKick) {
      spot_ = *match.spot;
      const bool moved = distance(spot_, input.ball.position) >= match.limits.in_play_distance;
      taker_ = moved && last ? std::optional(last->robot) : std::nullopt;
      return;
    }

    const auto is_other = [&](const Touch& touch) { return touch.robot != taker_; };
    if (match.play != Play::Running || !last || std::ranges::any_of(input.ball.touches, is_other)) {
      taker_.reset();
    }
    if (!taker_ || input.ball.touches.empty()) return;

    Event foul = input.event(EventType::AttackerDoubleTouchedBall, *taker_, input.ball.position);
    foul.origin = spot_;
    events.push_back(foul);
    taker_.reset();
  }

  void persist(Archive& archive) { archive(taker_, spot_); }

 private:
  std::optional<BodyId> taker_;
  Vec2 spot_;
};

}  // namespace

Rule double_touch_rule() {
  return {.check = DoubleTouch{},
          .consequences = {{.event = EventType::AttackerDoubleTouchedBall,
                            .restart = free_kick_at_origin,
                            .optional = true}}};
}

}  // namespace omnipitch
