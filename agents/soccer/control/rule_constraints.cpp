#include "omnipitch/agents/soccer/control/rule_constraints.h"

namespace omnipitch::soccer {
namespace {

constexpr double rule_margin = 0.05;      // m added to each distance that the referee measures
constexpr double line_margin = 0.02;      // m from the opponents' area while the ball is in play
constexpr double stop_speed_share = 0.9;  // of the limit

Zone widened(Zone zone, double margin) {
  zone.radius += margin;
  return zone;
}

/// All of the floor from `x` towards the goal on `side`, which is 1 or -1.
Zone all_beyond(const Pitch& pitch, double x, double side) {
  const double far = 2 * (pitch.length + pitch.width);
  return Zone::rectangle({x, -far}, {side * far, far});
}

/// Where the robot may not stand as the set piece is taken.
void add_set_piece_zones(const Game& game, const Robot& robot, std::vector<Zone>& zones) {
  const SetPiece& piece = *game.set_piece();
  const Pitch& pitch = game.pitch();
  if (piece.kind == Play::Kickoff) {
    zones.push_back(all_beyond(pitch, -rule_margin, 1.0));
    zones.push_back(Zone::disc({}, pitch.centre_circle_radius + rule_margin));
  } else if (piece.kind == Play::Penalty && (piece.ours || !robot.is_keeper)) {
    const double side = piece.ours ? 1.0 : -1.0;
    const double behind = game.limits().penalty_distance + 2 * rule_margin;
    zones.push_back(all_beyond(pitch, piece.spot.x - side * behind, side));
  }
}

/// How far from the ball the robot stays until the set piece is taken.
void add_ball_distance(const Game& game, const Robot& robot, std::vector<Zone>& zones) {
  const SetPiece& piece = *game.set_piece();
  const Play play = game.now().match.play;
  const Vec2 ball = game.ball().position;
  const double range = game.limits().ball_distance + rule_margin;
  if (play == Play::BallPlacement) {
    zones.push_back(Zone::capsule({ball, piece.spot}, range + rule_margin));
  } else if (play == Play::Stop) {
    zones.push_back(Zone::disc(piece.spot, range));
    if (distance(ball, piece.spot) > rule_margin) zones.push_back(Zone::disc(ball, range));
  } else if (robot.id == game.taker()) {
    if (!piece.released) zones.push_back(Zone::disc(ball, rule_margin));
  } else if (piece.kind != Play::Penalty) {
    zones.push_back(Zone::disc(piece.spot, range));
  }
}

}  // namespace

void RuleConstraints::update(const Game& game, const Robot& robot) {
  const MatchState& match = game.now().match;
  const std::optional<SetPiece>& piece = game.set_piece();
  const bool is_taker = robot.id == game.taker();
  keep_out.clear();
  max_speed = match.play == Play::Stop ? stop_speed_share * match.limits.stop_speed : unlimited;
  may_play_ball = true;
  if (is_taker && game.is_our_placement()) return;

  const bool live = !piece || match.ball_in_play;
  keep_out.push_back(
      widened(game.their_area(), live ? line_margin : match.limits.defence_distance + rule_margin));
  if (!robot.is_keeper) keep_out.push_back(game.our_area());

  if (piece) {
    const bool faces_penalty = robot.is_keeper && piece->kind == Play::Penalty && !piece->ours;
    may_play_ball = is_taker ? piece->released : faces_penalty && live;
    if (!is_taker) add_set_piece_zones(game, robot, keep_out);
    const bool awaits_kickoff = piece->kind == Play::Kickoff && !piece->released;
    if (is_taker && awaits_kickoff && match.limits.taker_in_own_half) {
      keep_out.push_back(all_beyond(game.pitch(), -rule_margin, 1.0));
    }
    add_ball_distance(game, robot, keep_out);
  } else if (robot.id == game.barred()) {
    may_play_ball = false;
    keep_out.push_back(Zone::disc(game.ball().position, 2 * rule_margin));
  }
}

}  // namespace omnipitch::soccer
