// A small team built from the skills: a keeper, a striker, a winger and some defenders.
// Give it a seat with `blue = "remote"`, start `omnipitch serve`, and run this program.

#include <exception>
#include <iostream>

#include "omnipitch/agents/soccer.h"
#include "omnipitch/net/client.h"

namespace {

using namespace omnipitch;
using namespace omnipitch::soccer;

constexpr double good_window = 0.04;  // rad of open goal

/// Shoots if the goal is open, else passes if the winger is free, and else runs with the ball.
void attack(const Game& game, Player& striker, const Player* winger) {
  if (game.is_our_placement()) return place_ball(striker, game.set_piece()->spot);
  if (game.set_piece() && game.set_piece()->kind == Play::Penalty) return take_penalty(striker);

  const Vec2 ball = game.focus();
  const ShotWindow window = find_shot_window(striker, ball);
  if (window.angle > good_window) return kick_at(striker, {window.target()});

  if (winger != nullptr && winger->position().x > ball.x) {
    const Kick pass{winger->position(), KickStyle::Pass};
    if (pass_margin(game, ball, pass) > 0.0) return kick_at(striker, pass);
  }
  if (ball.x < 0.0) return dribble_to(striker, game.their_goal());
  kick_at(striker, {find_shot_window(striker, ball, /*alertness=*/0.0).target()});
}

/// Called once a tick. The team always attacks +x, and the skills obey the referee by themselves.
void coach(const Game& game, const Squad& squad) {
  if (squad.keeper != nullptr) keep_goal(*squad.keeper);

  const Vec2 ball = game.focus();
  const Vec2 corner = game.pitch().corner();
  Player* winger = nullptr;
  double share = 0.5;  // of the way from our goal to the ball
  for (Player* player : squad.outfield) {
    if (player == squad.first_to_ball) continue;
    if (winger == nullptr) {
      winger = player;
      receive(*winger, {corner.x / 2, std::copysign(corner.y / 3, -ball.y)});
    } else {
      go_to(*player, game.our_goal() + (ball - game.our_goal()) * share);
      share *= 0.7;
    }
  }
  if (squad.first_to_ball != nullptr) attack(game, *squad.first_to_ball, winger);
}

}  // namespace

int main() try {
  std::cout << play(team_coached_by(coach)) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
