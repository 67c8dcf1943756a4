#include "omnipitch/agents/soccer/standard/action_options.h"

#include <algorithm>

#include "omnipitch/agents/soccer/state/ballistics.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::soccer {
namespace {

using Kind = BallAction::Kind;

constexpr int tries_per_runner = 2;      // random places for a pass into space, in each decision
constexpr double slowing_share = 0.85;   // a pass's speed at its end, as a share of its mean
constexpr double shielding_room = 30.0;  // robot radii; on a narrower field it only gets cornered
constexpr double shielding_delay = 1.0;  // s after which a shielded ball could be shot

/// Whether `point` is at least `margin` metres inside the lines and outside both defence areas.
bool is_playable(const Game& game, Vec2 point, double margin) {
  const Vec2 corner = game.pitch().corner();
  return std::abs(point.x) < corner.x - margin && std::abs(point.y) < corner.y - margin &&
         game.our_area().gap_to(point) > margin && game.their_area().gap_to(point) > margin;
}

}  // namespace

ActionOptions::ActionOptions(const Player& player, const ActionValues& values,
                             const ActionSelectorConfig& config, Vec2 from,
                             const BallAction& current)
    : player_(player),
      game_(player.game()),
      values_(values),
      config_(config),
      from_(from),
      current_(current),
      control_(player, values, from) {}

/// The last resort: up the field, wherever it is least likely to be intercepted.
void ActionOptions::consider_clearances() {
  const Vec2 corner = game_.pitch().corner();
  const double x = std::min(from_.x + game_.pitch().length / 3, corner.x / 2);
  for (const double y : {-corner.y / 2, 0.0, corner.y / 2}) {
    const Kick kick{{x, y}, can_chip({x, y}) ? KickStyle::Chip : KickStyle::Pass};
    const double risk = std::min(0.0, values_.of_pass(from_, kick));
    keep_if_best({.kind = Kind::Clear, .kick = kick, .value = config_.clearance_discount * risk});
  }
}

void ActionOptions::consider_passes() {
  for (const Robot* mate : game_.mates()) {
    const Vec2 target = stopping_point(*mate);
    if (!can_receive(*mate) || !is_playable(game_, target, config_.line_margin)) continue;

    const double cost = config_.receiver_speed_cost * length(mate->velocity);
    if (!is_blocked_by_mate(target, mate->id))
      consider_pass(*mate, values_.flat_pass(from_, target), cost, /*is_into_space=*/false);
    if (can_chip(target))
      consider_pass(*mate, {target, KickStyle::Chip}, config_.chip_cost + cost,
                    /*is_into_space=*/false);
  }
}

void ActionOptions::consider_passes_into_space(std::span<const Run> runs) {
  if (config_.lead_distance == 0.0) return;
  if (current_.is_into_space && current_.receiver)
    consider_pass_into_space(game_.robot(*current_.receiver), current_.kick.target, 0.0);

  const double reach = config_.lead_distance * game_.pitch().length;
  Random random(scramble(game_.seed()) + game_.now().tick);
  for (const Run& run : runs) {
    const Robot& mate = game_.robot(run.runner);
    consider_pass_into_space(mate, run.destination, config_.retarget_cost);
    for (int i = 0; i < tries_per_runner && !game_.set_piece(); ++i) {
      consider_pass_into_space(mate, stopping_point(mate) + random.in_box({reach, reach}),
                               config_.retarget_cost);
    }
  }
}

/// If the receiver would be late, the pass is softer.
void ActionOptions::consider_pass_into_space(const Robot& mate, Vec2 target, double cost) {
  if (!can_receive(mate) || !is_playable(game_, target, config_.lead_line_margin)) return;

  const double notice = std::min(player_.robot().rendezvous.time, config_.pass_notice) +
                        control_.handling_time(target);
  const double needed = time_to_arrive(mate, target) + config_.lead_slack - notice;
  Kick pass = values_.flat_pass(from_, target);
  if (travel_time(game_, from_, pass) < needed) {
    pass.arrival_speed = slowing_share * distance(from_, target) / needed;
    if (pass.arrival_speed < config_.slowest_pass) return;
  }
  if (!is_blocked_by_mate(target, mate.id))
    consider_pass(mate, pass, config_.lead_cost + cost, /*is_into_space=*/true);
}

void ActionOptions::consider_pass(const Robot& mate, const Kick& pass, double cost,
                                  bool is_into_space) {
  const double retreat = std::max(0.0, (from_.x - pass.target.x) / game_.pitch().length);
  if (values_.plan() != GamePlan::ProtectLead) cost += config_.back_pass_cost * retreat;
  const double value = values_.of_pass(from_, pass, control_.handling_time(pass.target)) - cost;
  keep_if_best({Kind::Pass, pass, mate.id, value, is_into_space});
}

void ActionOptions::consider_shot(double time_in_range) {
  ShotWindow window = predict_shot_window(game_, from_, values_.blockers(0.0), &player_.robot());
  double value = values_.of_shot(window);
  const bool in_range =
      distance(from_, game_.their_goal()) < config_.blocked_shot_range * game_.pitch().length;
  if (value < config_.blocked_shot_discount && in_range) {
    // Try the gap that there would be if nobody moved.
    window = find_shot_window(player_, from_, 0.0);
    value = std::max(value, config_.blocked_shot_discount * values_.of_shot(window));
  }
  if (value == 0.0 || is_blocked_by_mate(window.target(), std::nullopt)) return;
  value *= 1.0 + config_.impatience * time_in_range;
  keep_if_best({.kind = Kind::Shoot, .kick = {window.target()}, .value = value});
}

void ActionOptions::consider_dribbles() {
  if (game_.our_area().gap_to(from_) < config_.line_margin) return;

  const Vec2 step =
      unit(game_.their_goal() - from_) * (config_.dribble_step * game_.pitch().length);
  for (const double turn : {0.0, config_.dribble_angle, -config_.dribble_angle}) {
    const Vec2 target = from_ + rotated(step, turn);
    if (!is_playable(game_, target, config_.line_margin)) continue;

    double free_time = config_.safe_dribble_time;
    for (const Robot* opponent : game_.opponents()) {
      const Vec2 nearest = nearest_point({from_, target}, opponent->position);
      free_time = std::min(free_time, time_to_touch(*opponent, nearest, opponent->reach));
    }
    if (free_time <= 0.0) continue;
    const double value = config_.dribble_discount *
                         values_.of_position(target, config_.safe_dribble_time) *
                         square(free_time / config_.safe_dribble_time);
    keep_if_best({.kind = Kind::Dribble, .kick = {target}, .value = value});
  }
}

/// It keeps the ball and waits for a better option, so there is no turn to pay for and no tackle.
void ActionOptions::consider_shielding() {
  if (player_.robot().is_keeper || player_.kicker().dribbler_grip == 0.0) return;
  if (game_.pitch().width < shielding_room * player_.robot().radius) return;
  const double value = config_.shield_discount * values_.of_position(from_, shielding_delay);
  if (value > best_.value) best_ = {.kind = Kind::Shield, .kick = {from_}, .value = value};
}

bool ActionOptions::can_receive(const Robot& mate) const {
  return mate.present && mate.id != player_.id() && !mate.is_keeper;
}

bool ActionOptions::can_chip(Vec2 target) const {
  const double flight = chip_flight_for(game_.world().ball_spec, distance(from_, target));
  return chip_speed_for(flight) <
         std::min(player_.kicker().max_chip_speed, game_.limits().ball_speed);
}

/// Whether a team-mate other than the receiver stands in the way of a flat kick.
bool ActionOptions::is_blocked_by_mate(Vec2 target, std::optional<BodyId> receiver) const {
  return std::ranges::any_of(game_.mates(), [&](const Robot* mate) {
    return mate->id != player_.id() && mate->id != receiver &&
           distance(Segment{from_, target}, mate->position) <
               mate->radius + 2 * game_.world().ball_spec.radius;
  });
}

/// The chance of losing the ball while turning it towards `target`.
double ActionOptions::tackle_risk(Vec2 target) const {
  if (config_.tackle_caution == 0.0 || player_.robot().is_keeper) return 0.0;
  const double shortfall = config_.safe_tackle_margin - control_.tackle_margin(target);
  return config_.tackle_caution *
         std::clamp(shortfall / (config_.safe_tackle_margin - config_.lost_tackle_margin), 0.0,
                    1.0);
}

void ActionOptions::keep_if_best(BallAction action) {
  const Vec2 target = action.kick.target;
  const double turn = wrap_angle(angle_of(target - from_) - player_.robot().heading);
  action.value -= config_.turn_cost * std::abs(turn);

  const bool is_same =
      action.kind == current_.kind && action.receiver == current_.receiver &&
      (action.receiver || distance(target, current_.kick.target) < game_.pitch().goal_width / 2);
  if (is_same)
    action.value += game_.set_piece() ? config_.set_piece_hysteresis : config_.hysteresis;
  if (action.value <= best_.value) return;

  action.value -= tackle_risk(target) * std::max(0.0, action.value + values_.of_possession());
  action.kick.first_time_angle = values_.config().first_time_angle;
  if (action.value > best_.value) best_ = action;
}

}  // namespace omnipitch::soccer
