#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

double ball_speed_in_3d(const World& world, const Scene& scene) {
  return length({length(scene.bodies[*world.ball].velocity), scene.ball_motion.climb});
}

/// A robot drives the ball above the speed limit. Deflecting a ball that was too fast is no foul.
void check_ball_speed(const RuleInput& input, Events& events) {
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

}  // namespace

Rule ball_speed_rule() {
  return {.check = check_ball_speed,
          .consequences = {
              {.event = EventType::BotKickedBallTooFast, .voids_goal = true, .optional = true}}};
}

}  // namespace omnipitch
