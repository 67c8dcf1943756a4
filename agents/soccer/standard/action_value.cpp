#include "omnipitch/agents/soccer/standard/action_value.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double even_window = 0.05;  // rad of open goal that scores every second time
constexpr double possession_worth = 0.05;
constexpr double ground_worth = 0.25;      // at the opponents' goal
constexpr double next_shot_share = 0.6;    // a window narrows while the ball gets there
constexpr double hopeless_margin = -0.25;  // s
constexpr double safe_margin = 0.25;       // s
constexpr double shortest_pass = 0.11;     // of the field's length

/// From 0 at a field's length from `goal` to 1 at it.
double nearness(const Game& game, Vec2 point, Vec2 goal) {
  return square(std::max(0.0, 1.0 - distance(point, goal) / game.pitch().length));
}

}  // namespace

double shot_worth(const ShotWindow& window) { return window.angle / (window.angle + even_window); }

double position_worth(const Game& game, Vec2 point) {
  const double shot = point.x > 0.0 ? shot_worth(find_shot_window(game, point)) : 0.0;
  return possession_worth + ground_worth * nearness(game, point, game.their_goal()) +
         next_shot_share * shot;
}

double pass_worth(const Game& game, Vec2 from, const Kick& pass) {
  const Vec2 rearmost = from.x < pass.target.x ? from : pass.target;
  const double loss = possession_worth + ground_worth * nearness(game, rearmost, game.our_goal());
  if (distance(from, pass.target) < shortest_pass * game.pitch().length) return -loss;

  const double margin = pass_margin(game, from, pass);
  const double chance = std::min((margin - hopeless_margin) / (safe_margin - hopeless_margin), 1.0);
  if (chance <= 0.0) return -loss;
  return chance * position_worth(game, pass.target) - (1 - chance) * loss;
}

}  // namespace omnipitch::soccer
