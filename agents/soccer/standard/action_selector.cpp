#include "omnipitch/agents/soccer/standard/action_selector.h"

#include <algorithm>

#include "omnipitch/agents/soccer/standard/action_value.h"
#include "omnipitch/agents/soccer/state/ballistics.h"

namespace omnipitch::soccer {
namespace {

/// Whether `point` is at least `margin` metres inside the lines and outside both defence areas.
bool is_playable(const Game& game, Vec2 point, double margin) {
  const Vec2 corner = game.pitch().corner();
  return std::abs(point.x) < corner.x - margin && std::abs(point.y) < corner.y - margin &&
         game.our_area().gap_to(point) > margin && game.their_area().gap_to(point) > margin;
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

const BallAction& ActionSelector::plan(const Player& player) {
  const Game& game = player.game();
  const Observation& now = game.now();
  const bool is_new = player_ != player.id();
  const bool at_ball = distance(player.position(), game.ball().position) < 4 * player.robot().reach;
  if (is_new || !at_ball || !now.match.ball_in_play) got_ball_at_ = now.time;

  const std::optional<SetPiece>& piece = game.set_piece();
  const bool too_late =
      piece && piece->released &&
      now.time + config_.set_piece_commit_time > now.match.deadline.value_or(unlimited);
  if (!is_new && (now.time < next_plan_ || too_late)) return action_;

  player_ = player.id();
  next_plan_ = now.time + config_.period;
  from_ = piece ? piece->spot : player.robot().rendezvous.point;
  last_action_ = is_new ? BallAction{} : action_;
  action_ = {};
  consider_clearances(player);
  consider_passes(player);
  consider_shot(player);
  if (!piece && now.time < got_ball_at_ + config_.max_dribble_time) consider_dribbles(player);
  return action_;
}

void ActionSelector::keep_if_best(const Player& player, BallAction action) {
  const Game& game = player.game();
  const double turn = wrap_angle(angle_of(action.kick.target - from_) - player.robot().heading);
  action.value -= config_.turn_cost * std::abs(turn);

  const bool is_same = action.kind == last_action_.kind &&
                       action.receiver == last_action_.receiver &&
                       (action.receiver || distance(action.kick.target, last_action_.kick.target) <
                                               game.pitch().goal_width / 2);
  if (is_same) action.value += game.set_piece() ? config_.set_piece_hysteresis : config_.hysteresis;
  if (action.value > action_.value) action_ = action;
}

void ActionSelector::consider_shot(const Player& player) {
  const Game& game = player.game();
  ShotWindow window = find_shot_window(player, from_);
  double value = shot_value(window, value_config_);
  const bool in_range =
      distance(from_, game.their_goal()) < config_.blocked_shot_range * game.pitch().length;
  if (value < config_.blocked_shot_discount && in_range) {
    // Try the gap that there would be if nobody moved.
    window = find_shot_window(player, from_, 0.0);
    value = std::max(value, config_.blocked_shot_discount * shot_value(window, value_config_));
  }
  if (value == 0.0 || is_blocked_by_mate(player, {from_, window.target()}, std::nullopt)) return;
  keep_if_best(player,
               {.kind = BallAction::Kind::Shoot, .kick = {window.target()}, .value = value});
}

void ActionSelector::consider_passes(const Player& player) {
  const Game& game = player.game();
  for (const Robot* mate : game.mates()) {
    const double speed = length(mate->velocity);
    const Vec2 target = mate->position + mate->velocity * (speed / (2 * mate->mobility.braking));
    if (mate->id == player.id() || mate->is_keeper) continue;
    if (!is_playable(game, target, config_.line_margin)) continue;

    const double retreat = (from_.x - target.x) / game.pitch().length;
    const auto consider = [&](KickStyle style, double cost) {
      const Kick pass{target, style};
      cost += config_.receiver_speed_cost * speed + config_.back_pass_cost * std::max(0.0, retreat);
      const double value = pass_value(game, from_, pass, value_config_) - cost;
      keep_if_best(player, {BallAction::Kind::Pass, pass, mate->id, value});
    };
    if (!is_blocked_by_mate(player, {from_, target}, mate->id)) consider(KickStyle::Pass, 0.0);
    if (can_chip(player, from_, target)) consider(KickStyle::Chip, config_.chip_cost);
  }
}

void ActionSelector::consider_dribbles(const Player& player) {
  const Game& game = player.game();
  if (game.our_area().gap_to(from_) < config_.line_margin) return;

  const Vec2 step = unit(game.their_goal() - from_) * (config_.dribble_step * game.pitch().length);
  for (const double turn : {0.0, config_.dribble_angle, -config_.dribble_angle}) {
    const Vec2 target = from_ + rotated(step, turn);
    if (!is_playable(game, target, config_.line_margin)) continue;

    double free_time = config_.safe_dribble_time;
    for (const Robot* opponent : game.opponents()) {
      const Vec2 nearest = nearest_point({from_, target}, opponent->position);
      free_time = std::min(free_time, time_to_touch(*opponent, nearest, opponent->reach));
    }
    const double value = config_.dribble_discount * position_value(game, target, value_config_) *
                         square(free_time / config_.safe_dribble_time);
    if (free_time <= 0.0) continue;
    keep_if_best(player, {.kind = BallAction::Kind::Dribble, .kick = {target}, .value = value});
  }
}

/// The last resort: up the field, wherever it is least likely to be intercepted.
void ActionSelector::consider_clearances(const Player& player) {
  const Game& game = player.game();
  const Vec2 corner = game.pitch().corner();
  const double x = std::min(from_.x + game.pitch().length / 3, corner.x / 2);
  for (const double y : {-corner.y / 2, 0.0, corner.y / 2}) {
    const Kick kick{{x, y}, can_chip(player, from_, {x, y}) ? KickStyle::Chip : KickStyle::Pass};
    const double risk = std::min(0.0, pass_value(game, from_, kick, value_config_));
    keep_if_best(player, {.kind = BallAction::Kind::Clear,
                          .kick = kick,
                          .value = config_.clearance_discount * risk});
  }
}

}  // namespace omnipitch::soccer
