#include "omnipitch/agents/soccer/standard/action_value.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

/// From 0 at a field's length from `goal` to 1 at it.
double nearness(const Game& game, Vec2 point, Vec2 goal) {
  return square(std::max(0.0, 1.0 - distance(point, goal) / game.pitch().length));
}

}  // namespace

double shot_value(const ShotWindow& window, const ActionValueConfig& config) {
  return window.angle / (window.angle + config.even_shot_window);
}

double position_value(const Game& game, Vec2 point, const ActionValueConfig& config) {
  const double shot = point.x > 0.0 ? shot_value(find_shot_window(game, point), config) : 0.0;
  return config.possession_value +
         config.territory_value * nearness(game, point, game.their_goal()) +
         config.next_shot_discount * shot;
}

double pass_value(const Game& game, Vec2 from, const Kick& pass, const ActionValueConfig& config) {
  const Vec2 rearmost = from.x < pass.target.x ? from : pass.target;
  const double loss =
      config.possession_value + config.territory_value * nearness(game, rearmost, game.our_goal());
  if (distance(from, pass.target) < config.min_pass_length * game.pitch().length) return -loss;

  const double margin = pass_margin(game, from, pass);
  const double chance = std::min(
      (margin - config.lost_pass_margin) / (config.safe_pass_margin - config.lost_pass_margin),
      1.0);
  if (chance <= 0.0) return -loss;
  return chance * position_value(game, pass.target, config) - (1 - chance) * loss;
}

}  // namespace omnipitch::soccer
