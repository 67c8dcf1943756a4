// The keeper's skill.

#include <algorithm>

#include "omnipitch/agents/soccer/skills/approach.h"
#include "omnipitch/agents/soccer/state/occlusion.h"

namespace omnipitch::soccer {
namespace {

constexpr double shot_speed = 0.5;      // m/s towards the goal line, from which a ball is a threat
constexpr double collect_speed = 0.8;   // m/s below which a ball in the area is fetched
constexpr double guarding_speed = 1.0;  // m/s; a faster defender is only passing by
constexpr double wide_margin = 0.15;    // m outside a post within which a shot is still dived at
constexpr double area_margin = 0.06;    // m around its area in which the ball is the keeper's
constexpr double advance_share = 0.75;  // of the area's depth, that it comes off its line at most
constexpr double line_gap = 0.02;       // m between its hull and the goal line or a post

bool is_on_target(const Game& game) {
  const Ball& ball = game.ball();
  if (ball.velocity.x > -shot_speed || ball.position.x < game.our_goal().x) return false;
  const double time = (game.our_goal().x - ball.position.x) / ball.velocity.x;
  const double crossing = ball.position.y + ball.velocity.y * time;
  return std::abs(crossing) < game.pitch().goal_width / 2 + wide_margin;
}

/// The part of our goal that is left once defenders have shut off its ends.
Segment unguarded_mouth(const Game& game, Vec2 threat) {
  const Vec2 goal = game.our_goal();
  const double post = game.pitch().goal_width / 2;
  double low = -post;
  double high = post;
  for (const Robot* mate : game.mates()) {
    if (mate->is_keeper || mate->position.x > threat.x) continue;
    if (length(mate->velocity) > guarding_speed) continue;

    // `occluded_interval` looks towards +x, so x is mirrored.
    const Disc body{{-mate->position.x, mate->position.y}, mate->radius};
    const std::optional<GoalInterval> occlusion =
        occluded_interval(body, {-threat.x, threat.y}, -goal.x);
    if (!occlusion) continue;
    if (occlusion->low < -post + mate->radius) low = std::max(low, std::min(occlusion->high, 0.0));
    if (occlusion->high > post - mate->radius) high = std::min(high, std::max(occlusion->low, 0.0));
  }
  return {{goal.x, low}, {goal.x, high}};
}

/// On the line that halves the open goal as seen from `threat`. It comes out the more, the nearer
/// and more central that is: a shot from there leaves no time to dive.
Vec2 guard_point(const Player& keeper, Vec2 threat) {
  const Game& game = keeper.game();
  const Pitch& pitch = game.pitch();
  const Vec2 goal = game.our_goal();
  const double clearance = keeper.robot().radius + line_gap;
  threat.x = std::max(threat.x, goal.x + clearance);

  const auto [right, left] = unguarded_mouth(game, threat);
  const double share = distance(threat, right) / (distance(threat, right) + distance(threat, left));
  const Vec2 foot = right + (left - right) * share;
  const Vec2 out = unit(threat - foot);
  const double range = distance(foot, threat);

  const double nearness = std::clamp(2.0 - range / (2 * pitch.defence_depth), 0.4, 1.0);
  const double advance =
      std::min(advance_share * pitch.defence_depth * nearness * out.x, range / 2);
  Vec2 point = foot + out * std::max(advance, clearance);
  point.x = std::max(point.x, goal.x + clearance);
  return point;
}

/// To the nearest point of the shot's line, but not into the goal.
void dive(Player& keeper) {
  const Game& game = keeper.game();
  const Ball& ball = game.ball();
  const Vec2 along = unit(ball.velocity);
  const double line = game.our_goal().x + keeper.robot().radius + line_gap;
  const double way =
      std::min(dot(keeper.position() - ball.position, along), (line - ball.position.x) / along.x);
  step_into_ball_path(keeper, ball.position + along * way);
  keeper.face(angle_of(-along));
  keeper.run_dribbler();
}

/// Whether the ball is slow and in the keeper's area, or just outside with no team-mate at it.
bool is_to_be_collected(const Game& game) {
  const Ball& ball = game.ball();
  const double gap = game.our_area().gap_to(ball.position);
  if (gap >= area_margin || length(ball.velocity) >= collect_speed) return false;
  return gap < 0.0 ||
         std::ranges::none_of(
             game.mates(),
             [&](const Robot* mate) { return !mate->is_keeper && game.is_held_by(*mate); });
}

Kick chip_up_the_wing(const Game& game) {
  const double wing = std::copysign(game.pitch().width / 3, game.ball().position.y);
  return {{0.0, wing}, KickStyle::Chip};
}

}  // namespace

void keep_goal(Player& player, std::optional<Kick> clearance) {
  const Game& game = player.game();
  const Ball& ball = game.ball();
  const std::optional<SetPiece>& piece = game.set_piece();
  const bool penalty = piece && piece->kind == Play::Penalty && !piece->ours;
  if (penalty && !game.now().match.ball_in_play) {
    return go_to(player, game.our_goal() + Vec2{player.robot().radius / 2, 0.0}, piece->spot);
  }

  const bool active = player.may_play_ball();
  const bool dribbled = game.rival() != nullptr && game.is_held_by(*game.rival());
  const bool shot = !dribbled && is_on_target(game) && !player.has_ball();
  if (active && shot && dot(player.position() - ball.position, ball.velocity) > 0.0) {
    dive(player);
  } else if (active && (is_to_be_collected(game) || player.has_ball())) {
    kick_at(player, clearance.value_or(chip_up_the_wing(game)));
  } else {
    const Vec2 threat = dribbled && active ? ball.position : game.focus();
    player.navigate({.destination = guard_point(player, threat),
                     .facing = angle_of(ball.position - player.position()),
                     .boldness = 1.0});
  }
}

}  // namespace omnipitch::soccer
