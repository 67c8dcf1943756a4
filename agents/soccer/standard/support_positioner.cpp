#include "omnipitch/agents/soccer/standard/support_positioner.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

/// In half lengths and half widths of the field.
struct BasePosition {
  double ahead;     // of the ball
  double farthest;  // x
  double y;         // positive on the ball's side
};

constexpr std::size_t forwards = 2;

/// In the order in which they are filled, the forwards first.
constexpr std::array<BasePosition, SupportPositioner::max_supporters> base_positions{{
    {.ahead = 0.7, .farthest = 0.68, .y = -0.4},
    {.ahead = 0.55, .farthest = 0.6, .y = 0.4},
    {.ahead = -0.15, .farthest = 0.35, .y = -0.1},
    {.ahead = 0.2, .farthest = 0.45, .y = -0.7},
    {.ahead = -0.3, .farthest = 0.2, .y = 0.6},
    {.ahead = 1.0, .farthest = 0.55, .y = 0.0},
    {.ahead = -0.4, .farthest = 0.0, .y = -0.5},
}};

}  // namespace

// The label is part of the seed, so changing it would change every match.
SupportPositioner::SupportPositioner(const SupportConfig& config, std::uint64_t seed)
    : config_(config), random_(derive_seed(seed, "scout")) {}

/// The nearest point at which an attacker may stand.
Vec2 SupportPositioner::nearest_legal(const Game& game, Vec2 point) const {
  const double margin = std::min(config_.line_margin * game.pitch().length, game.pitch().width / 4);
  const Vec2 corner = game.pitch().corner() - Vec2{margin, margin};
  const bool kickoff = game.set_piece() && game.set_piece()->kind == Play::Kickoff;
  point = {std::clamp(point.x, -corner.x, kickoff ? -margin : corner.x),
           std::clamp(point.y, -corner.y, corner.y)};
  const Zone& area = point.x > 0.0 ? game.their_area() : game.our_area();
  return point + area.outward(point) * std::max(0.0, margin - area.gap_to(point));
}

Vec2 SupportPositioner::base_position(const Game& game, std::size_t index) const {
  const BasePosition& base = base_positions[index];
  const Vec2 corner = game.pitch().corner();
  const bool is_forward = index < forwards;
  const double push = is_forward ? config_.forward_push : config_.midfield_push;
  const double x = std::clamp(game.focus().x / corner.x + (base.ahead + push), config_.rearmost_x,
                              base.farthest + (is_forward ? push : push / 2));
  return nearest_legal(game, {x * corner.x, base.y * ball_side_ * corner.y});
}

Vec2 SupportPositioner::position(const Game& game, std::size_t index) const {
  return positions_[index] ? *positions_[index] : base_position(game, index);
}

double SupportPositioner::score(const ActionValues& values, std::size_t index, Vec2 point) const {
  const Game& game = values.game();
  const double size = game.pitch().length;
  const Vec2 ball = game.focus();
  double value = std::max(values.of_pass(ball, values.flat_pass(ball, point)),
                          values.of_pass(ball, {point, KickStyle::Chip}) - config_.chip_cost);
  value -= config_.base_distance_cost *
           square(distance(point, base_position(game, index)) / (config_.search_range * size));
  if (distance(Segment{ball, game.their_goal()}, point) < game.pitch().goal_width / 2) {
    value -= config_.shot_blocking_cost;
  }
  for (std::size_t other = 0; other < count_; ++other) {
    if (other == index || !positions_[other]) continue;
    const double apart = distance(point, *positions_[other]) / (config_.spacing * size);
    value -= config_.crowding_cost * std::max(0.0, 1.0 - apart);
  }
  return value;
}

void SupportPositioner::improve_one(const ActionValues& values, std::size_t count) {
  const Game& game = values.game();
  if (game.focus().y * ball_side_ < -config_.side_hysteresis * game.pitch().corner().y) {
    ball_side_ = -ball_side_;
    std::swap(positions_[0], positions_[1]);  // the two forwards keep their wings
  }
  count_ = count;
  std::fill(positions_.begin() + static_cast<std::ptrdiff_t>(count), positions_.end(),
            std::nullopt);
  const std::size_t index = game.now().tick % std::max<std::size_t>(count, 3);
  if (index >= count) return;

  const double size = game.pitch().length;
  const Vec2 present = nearest_legal(game, position(game, index));
  Vec2 best = present;
  double best_score = score(values, index, present);
  for (const Vec2 candidate :
       {present + random_.in_box(Vec2{size, size} * config_.local_search_range),
        base_position(game, index) + random_.in_box(Vec2{size, size} * config_.search_range)}) {
    const Vec2 point = nearest_legal(game, candidate);
    const double candidate_score =
        score(values, index, point) -
        config_.moving_cost * (1.0 + distance(point, present) / (config_.spacing * size));
    if (candidate_score <= best_score) continue;
    best = point;
    best_score = candidate_score;
  }
  positions_[index] = best;
}

}  // namespace omnipitch::soccer
