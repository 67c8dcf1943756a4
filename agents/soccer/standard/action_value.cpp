#include "omnipitch/agents/soccer/standard/action_value.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double middle_half = 1.349;     // standard deviations that hold half of a normal scatter
constexpr double catch_time = 0.05;       // s until a caught ball can be turned with
constexpr double turn_effort = 2.0 / 3;   // angle / (acceleration time^2 / 2) of a turn to a kick
constexpr double noticing_ticks = 2.0;    // until a receiver knows a pass's direction
constexpr double catching_share = 0.98;   // of the speed at which a ball rebounds from a dribbler
constexpr double protecting_share = 3.0;  // times the usual value of possession

/// From 0 at a field's length from `goal` to 1 at it.
double nearness(const Game& game, Vec2 point, Vec2 goal) {
  return square(std::max(0.0, 1.0 - distance(point, goal) / game.pitch().length));
}

double possession_value(const ActionValueConfig& config, GamePlan plan) {
  switch (plan) {
    case GamePlan::ProtectLead: return protecting_share * config.possession_value;
    case GamePlan::ChaseGame: return config.possession_value / protecting_share;
    case GamePlan::Normal: break;
  }
  return config.possession_value;
}

}  // namespace

ActionValues::ActionValues(const Game& game, const ActionValueConfig& config, GamePlan plan)
    : game_(game),
      config_(config),
      plan_(plan),
      mobility_(game.robot(game.now().own.front().id).mobility),
      possession_(possession_value(config, plan)),
      even_window_(length({config.even_shot_window, middle_half * game.kicker().scatter})) {}

double ActionValues::of_shot(const ShotWindow& window) const {
  return window.angle / (window.angle + even_window_);
}

Blockers ActionValues::blockers(double delay) const {
  return {.alertness = config_.alertness,
          .keeper_alertness = config_.keeper_alertness,
          .head_start = config_.closing_share * delay};
}

double ActionValues::of_position(Vec2 point, double delay) const {
  const double shot =
      point.x > 0.0 ? of_shot(predict_shot_window(game_, point, blockers(delay))) : 0.0;
  return possession_ + config_.territory_value * nearness(game_, point, game_.their_goal()) +
         config_.next_shot_discount * shot;
}

double ActionValues::of_pass(Vec2 from, const Kick& pass, double delay) const {
  const Vec2 rearmost = from.x < pass.target.x ? from : pass.target;
  const double loss =
      possession_ + config_.territory_value * nearness(game_, rearmost, game_.our_goal());
  if (distance(from, pass.target) < config_.min_pass_length * game_.pitch().length) return -loss;

  const double margin = pass_margin(game_, from, pass) - config_.reading_share * delay;
  const double chance = std::min(
      (margin - config_.lost_pass_margin) / (config_.safe_pass_margin - config_.lost_pass_margin),
      1.0);
  if (chance <= 0.0) return -loss;

  const double until_shot = travel_time(game_, from, pass) +
                            control_time(pass.target - from, game_.their_goal() - pass.target);
  return chance * of_position(pass.target, until_shot) - (1 - chance) * loss;
}

Kick ActionValues::flat_pass(Vec2 from, Vec2 target) const {
  const World& world = game_.world();
  const Kicker& kicker = game_.kicker();
  const double range = distance(from, target);
  const double miss = config_.scatter_sigmas * kicker.scatter * range - kicker.width / 2;
  const double catchable =
      kicker.max_catch_speed > 0.0 ? catching_share * kicker.max_catch_speed : unlimited;
  Kick pass{target, KickStyle::Pass, std::min(config_.pass_speed, catchable)};
  if (miss <= 0.0) return pass;

  const double reaction = noticing_ticks * world.dt() + (world.camera ? world.camera->delay : 0.0);
  const double sidestep = std::sqrt(2 * miss / mobility_.acceleration);
  pass.arrival_speed = std::min(pass.arrival_speed, range / (reaction + sidestep));
  return pass;
}

double ActionValues::control_time(Vec2 way_in, Vec2 way_out) const {
  const double deflection = std::abs(angle_of(to_frame(way_out, -way_in)));
  return deflection < config_.first_time_angle ? 0.0 : catch_time + turn_time(deflection);
}

double ActionValues::turn_time(double angle) const {
  return std::sqrt(2 * std::abs(angle) / (turn_effort * mobility_.turn_acceleration));
}

}  // namespace omnipitch::soccer
