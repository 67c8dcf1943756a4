#include "omnipitch/agents/soccer/chaser.h"

#include <algorithm>

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/team/team.h"

namespace omnipitch::soccer {
namespace {

constexpr double follower_range =
    0.14;  // of the field's length, from the ball to those that follow it
constexpr double follower_spread = 0.7;  // rad between two of them

/// Shoots at the widest gap, assuming that the keeper stands still.
void shoot_from_anywhere(const Game& game, Player& player) {
  const std::optional<SetPiece>& piece = game.set_piece();
  if (piece && game.is_our_placement()) return place_ball(player, piece->spot);
  if (piece && piece->ours && piece->kind == Play::Penalty) return take_penalty(player);
  kick_at(player, {find_shot_window(player, game.focus(), 0.0).target()});
}

/// One robot goes for the ball, and the others follow in a fan behind it to collect rebounds.
void chase(const Game& game, const Squad& squad) {
  if (squad.keeper != nullptr && squad.keeper != squad.first_to_ball) keep_goal(*squad.keeper);
  if (squad.first_to_ball != nullptr) shoot_from_anywhere(game, *squad.first_to_ball);

  const Vec2 ball = game.focus();
  const Vec2 behind = unit(game.our_goal() - ball) * (follower_range * game.pitch().length);
  const Vec2 corner = game.pitch().corner();
  const double ranks = static_cast<double>(squad.outfield.size());
  const double spread = std::min(follower_spread, pi / ranks);
  double angle = -spread * (ranks - 1) / 2;
  for (Player* player : squad.outfield) {
    const Vec2 place = ball + rotated(behind, angle);
    angle += spread;
    if (player == squad.first_to_ball) continue;
    go_to(*player,
          {std::clamp(place.x, -corner.x, corner.x), std::clamp(place.y, -corner.y, corner.y)});
  }
}

}  // namespace

AgentType chaser_strategy() {
  return {.name = "chaser",
          .summary = "a keeper, and robots that go for the ball and shoot",
          .make = team_coached_by(chase)};
}

}  // namespace omnipitch::soccer
