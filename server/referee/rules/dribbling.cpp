#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

double ball_speed_in_3d(const World& world, const Scene& scene) {
  return length({length(scene.bodies[*world.ball].velocity), scene.ball_motion.climb});
}

/// A robot drives the ball above the speed limit. Deflecting a ball that was too fast is no foul.
void call_ball_speed(const RuleInput& input, Events& events) {
  if (!is_live(input.match.play) || input.ball.touches.empty()) return;
  const double limit = input.rules.limits.ball_speed;
  const Touch& first = input.ball.touches.front();

  double speed = first.kick_speed;
  if (speed == 0.0 && !input.ball.moved_by_hand &&
      ball_speed_in_3d(input.world, input.before) <= limit) {
    speed = ball_speed_in_3d(input.world, input.now);
  }
  if (speed <= limit) return;
  events.push_back(
      input.event(EventType::BotKickedBallTooFast, first.robot, input.ball.position, speed));
}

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

 private:
  Cooldown cooldown_;
};

/// A robot other than the keeper touches the ball while wholly in its own defence area.
void call_defender_in_area(const RuleInput& input, Events& events) {
  if (input.match.play != Play::Running) return;
  for (const Touch& touch : input.ball.touches) {
    const Vec2 position = input.position(touch.robot);
    const double depth = -gap_to_defence_area(input.rules.pitch, touch.team, position);
    if (depth < input.radius(touch.robot) || input.is_keeper(touch.robot)) continue;
    events.push_back(input.event(EventType::DefenderInDefenseArea, touch.robot, position, depth));
    return;
  }
}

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

 private:
  std::optional<BodyId> taker_;
  Vec2 spot_;
};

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

 private:
  struct Dribble {
    BodyId robot;
    Vec2 start;  // m, of the ball
  };

  std::vector<Dribble> dribbles_;  // two robots may have the ball between them
};

}  // namespace

void add_touch_calls(std::vector<Call>& calls) {
  calls.emplace_back(call_ball_speed);
  calls.emplace_back(AttackerInArea{});
  calls.emplace_back(call_defender_in_area);
  calls.emplace_back(DoubleTouch{});
  calls.emplace_back(LongDribble{});
}

}  // namespace omnipitch
