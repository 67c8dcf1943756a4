#include "omnipitch/agents/soccer/standard/action_selector.h"

#include <algorithm>

#include "omnipitch/agents/soccer/standard/action_value.h"
#include "omnipitch/agents/soccer/state/ballistics.h"

namespace omnipitch::soccer {
namespace {

constexpr double plan_period = 0.099;       // s
constexpr double plan_loyalty = 0.03;       // added to the worth of the move that is under way
constexpr double set_piece_loyalty = 0.08;  // changing means going round the ball
constexpr double last_change = 2.0;         // s before a set piece's deadline
constexpr double turning_cost = 0.01;       // for each rad
constexpr double chip_cost = 0.03;          // it is slower to control
constexpr double retreat_cost = 0.15;       // for a field's length backwards
constexpr double running_cost = 0.015;      // for each m/s at which the receiver runs
constexpr double hopeful_worth = 0.17;      // of an open goal, if nobody were to move
constexpr double shooting_range = 0.45;     // of the field's length, for such a hopeful shot
constexpr double dribble_step = 0.09;       // of the field's length
constexpr double dribble_turn = 0.7;        // rad to either side of the way to goal
constexpr double dribble_room = 0.7;        // s that opponents must need to get to the ball
constexpr double dribble_share = 0.85;      // of the worth of the place that it leads to
constexpr double patience = 3.0;            // s with the ball, after which it must be kicked
constexpr double clearance_risk = 0.5;      // share of a lost pass: the ball is lost farther away
constexpr double line_room = 0.1;           // m inside the lines and outside the areas

bool is_playable(const Game& game, Vec2 point) {
  const Vec2 corner = game.pitch().corner();
  return std::abs(point.x) < corner.x - line_room && std::abs(point.y) < corner.y - line_room &&
         game.our_area().gap_to(point) > line_room && game.their_area().gap_to(point) > line_room;
}

/// Whether a team-mate other than the two stands in the way of a flat kick.
bool is_blocked_by_mate(const Player& kicker, const Segment& way, std::optional<BodyId> receiver) {
  const Game& game = kicker.game();
  return std::ranges::any_of(game.mates(), [&](const Robot* mate) {
    return mate->id != kicker.id() && mate->id != receiver &&
           distance(way, mate->position) < mate->radius + 2 * game.world().ball_spec.radius;
  });
}

bool can_chip(const Player& player, Vec2 from, Vec2 target) {
  const Game& game = player.game();
  const double speed =
      chip_speed_for(chip_flight_for(game.world().ball_spec, distance(from, target)));
  return speed < std::min(player.kicker().max_chip_speed, game.limits().ball_speed);
}

}  // namespace

const Move& Playmaker::plan(const Player& player) {
  const Game& game = player.game();
  const Observation& now = game.now();
  const bool is_new = player_ != player.id();
  const bool at_ball = distance(player.position(), game.ball().position) < 4 * player.robot().reach;
  if (is_new || !at_ball || !now.match.ball_in_play) got_ball_at_ = now.time;

  const std::optional<SetPiece>& piece = game.set_piece();
  const bool too_late =
      piece && piece->released && now.time + last_change > now.match.deadline.value_or(unlimited);
  if (!is_new && (now.time < next_plan_ || too_late)) return move_;

  player_ = player.id();
  next_plan_ = now.time + plan_period;
  from_ = piece ? piece->spot : player.robot().rendezvous.point;
  last_move_ = is_new ? Move{} : move_;
  move_ = {};
  weigh_clearances(player);
  weigh_passes(player);
  weigh_shot(player);
  if (!piece && now.time < got_ball_at_ + patience) weigh_dribbles(player);
  return move_;
}

void Playmaker::offer(const Player& player, Move move) {
  const Game& game = player.game();
  const double turn = wrap_angle(angle_of(move.kick.target - from_) - player.robot().heading);
  move.worth -= turning_cost * std::abs(turn);

  const bool is_same = move.kind == last_move_.kind && move.receiver == last_move_.receiver &&
                       (move.receiver || distance(move.kick.target, last_move_.kick.target) <
                                             game.pitch().goal_width / 2);
  if (is_same) move.worth += game.set_piece() ? set_piece_loyalty : plan_loyalty;
  if (move.worth > move_.worth) move_ = move;
}

void Playmaker::weigh_shot(const Player& player) {
  const Game& game = player.game();
  ShotWindow window = find_shot_window(player, from_);
  double worth = shot_worth(window);
  const bool in_range = distance(from_, game.their_goal()) < shooting_range * game.pitch().length;
  if (worth < hopeful_worth && in_range) {
    window = find_shot_window(player, from_, 0.0);
    worth = std::max(worth, hopeful_worth * shot_worth(window));
  }
  if (worth == 0.0 || is_blocked_by_mate(player, {from_, window.target()}, std::nullopt)) return;
  offer(player, {.kind = Move::Kind::Shoot, .kick = {window.target()}, .worth = worth});
}

void Playmaker::weigh_passes(const Player& player) {
  const Game& game = player.game();
  for (const Robot* mate : game.mates()) {
    const double speed = length(mate->velocity);
    const Vec2 target = mate->position + mate->velocity * (speed / (2 * mate->mobility.braking));
    if (mate->id == player.id() || mate->is_keeper || !is_playable(game, target)) continue;

    const double retreat = (from_.x - target.x) / game.pitch().length;
    const auto weigh = [&](KickStyle style, double cost) {
      const Kick pass{target, style};
      cost += running_cost * speed + retreat_cost * std::max(0.0, retreat);
      offer(player, {Move::Kind::Pass, pass, mate->id, pass_worth(game, from_, pass) - cost});
    };
    if (!is_blocked_by_mate(player, {from_, target}, mate->id)) weigh(KickStyle::Pass, 0.0);
    if (can_chip(player, from_, target)) weigh(KickStyle::Chip, chip_cost);
  }
}

void Playmaker::weigh_dribbles(const Player& player) {
  const Game& game = player.game();
  if (game.our_area().gap_to(from_) < line_room) return;

  const Vec2 step = unit(game.their_goal() - from_) * (dribble_step * game.pitch().length);
  for (const double turn : {0.0, dribble_turn, -dribble_turn}) {
    const Vec2 target = from_ + rotated(step, turn);
    if (!is_playable(game, target)) continue;

    double room = dribble_room;
    for (const Robot* opponent : game.opponents()) {
      const Vec2 nearest = nearest_point({from_, target}, opponent->position);
      room = std::min(room, time_to_touch(*opponent, nearest, opponent->reach));
    }
    const double worth = dribble_share * position_worth(game, target) * square(room / dribble_room);
    if (room > 0.0) offer(player, {.kind = Move::Kind::Dribble, .kick = {target}, .worth = worth});
  }
}

/// The last resort: up the field, wherever it is least likely to be cut out.
void Playmaker::weigh_clearances(const Player& player) {
  const Game& game = player.game();
  const Vec2 corner = game.pitch().corner();
  const double x = std::min(from_.x + game.pitch().length / 3, corner.x / 2);
  for (const double y : {-corner.y / 2, 0.0, corner.y / 2}) {
    const Kick kick{{x, y}, can_chip(player, from_, {x, y}) ? KickStyle::Chip : KickStyle::Pass};
    const double risk = std::min(0.0, pass_worth(game, from_, kick));
    offer(player, {.kind = Move::Kind::Clear, .kick = kick, .worth = clearance_risk * risk});
  }
}

}  // namespace omnipitch::soccer
