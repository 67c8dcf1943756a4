#include "omnipitch/agents/soccer/standard/pressing.h"

#include <algorithm>

#include "omnipitch/agents/soccer/skills/skills.h"

namespace omnipitch::soccer {

void Pressing::press(Player& player) {
  const Game& game = player.game();
  const Robot& robot = player.robot();
  const Robot* rival = game.rival();
  if (rival == nullptr || !game.is_held_by(*rival)) rival_got_ball_at_ = game.now().time;
  const bool beaten =
      rival != nullptr && rival->rendezvous.time + config_.lost_race_time < robot.rendezvous.time;
  const bool stalling = game.now().time > rival_got_ball_at_ + config_.tackle_delay;
  if (!beaten || stalling || !player.may_play_ball()) return intercept(player);

  const Vec2 ball = game.focus();
  const Vec2 goalwards = unit(game.our_goal() - ball);
  const Vec2 local = to_frame(robot.position - ball, goalwards);
  const bool goal_side = local.x > 0.0 && std::abs(local.y) < robot.radius;
  const bool exposed =
      game.is_held_by(*rival) && dot(direction(rival->heading), goalwards) > config_.exposed_cosine;
  if (goal_side && exposed) return intercept(player);

  // It gets on to the line by the shortest way, and closes in along it.
  const double range = std::max(config_.block_distance * robot.radius, local.x - 2 * robot.radius);
  player.navigate(
      {.destination =
           ball + goalwards * (goal_side ? config_.block_distance * robot.radius : range),
       .destination_velocity = game.is_held_by(*rival) ? rival->velocity : Vec2{},
       .facing = angle_of(ball - robot.position),
       .avoid_ball = false,
       .boldness = 1.0});
  player.run_dribbler();
}

}  // namespace omnipitch::soccer
