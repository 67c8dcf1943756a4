#include "omnipitch/agents/soccer/standard/support_positioner.h"

#include <algorithm>

#include "omnipitch/agents/soccer/standard/action_value.h"

namespace omnipitch::soccer {
namespace {

/// In half lengths and half widths of the field.
struct Station {
  double ahead;     // of the ball
  double farthest;  // x
  double y;         // positive on the ball's side
};

/// In the order in which they are filled.
constexpr std::array<Station, Scout::most_places> stations{{
    {.ahead = 0.7, .farthest = 0.68, .y = -0.4},
    {.ahead = 0.55, .farthest = 0.6, .y = 0.4},
    {.ahead = -0.15, .farthest = 0.35, .y = -0.1},
    {.ahead = 0.2, .farthest = 0.45, .y = -0.7},
    {.ahead = -0.3, .farthest = 0.2, .y = 0.6},
    {.ahead = 1.0, .farthest = 0.55, .y = 0.0},
    {.ahead = -0.4, .farthest = 0.0, .y = -0.5},
}};

constexpr double rearmost_station = -0.5;  // half lengths
constexpr double side_change = 0.25;       // half widths past the middle

// Lengths below are shares of the field's length.
constexpr double roaming_range = 0.17;
constexpr double shuffling_range = 0.04;
constexpr double elbow_range = 0.14;
constexpr double edge_room = 0.035;

constexpr double straying_cost = 0.05;  // at the roaming range
constexpr double crowding_cost = 0.15;
constexpr double screening_cost = 0.15;  // for standing in the way of a shot
constexpr double moving_cost = 0.015;

/// The nearest point at which an attacker may stand.
Vec2 made_legal(const Game& game, Vec2 point) {
  const double room = std::min(edge_room * game.pitch().length, game.pitch().width / 4);
  const Vec2 corner = game.pitch().corner() - Vec2{room, room};
  const bool kickoff = game.set_piece() && game.set_piece()->kind == Play::Kickoff;
  point = {std::clamp(point.x, -corner.x, kickoff ? -room : corner.x),
           std::clamp(point.y, -corner.y, corner.y)};
  const Zone& area = point.x > 0.0 ? game.their_area() : game.our_area();
  return point + area.outward(point) * std::max(0.0, room - area.gap_to(point));
}

}  // namespace

Vec2 Scout::station(const Game& game, std::size_t index) const {
  const Station& shape = stations[index];
  const Vec2 corner = game.pitch().corner();
  const double x =
      std::clamp(game.focus().x / corner.x + shape.ahead, rearmost_station, shape.farthest);
  return made_legal(game, {x * corner.x, shape.y * ball_side_ * corner.y});
}

Vec2 Scout::place(const Game& game, std::size_t index) const {
  return places_[index] ? *places_[index] : station(game, index);
}

double Scout::appeal(const Game& game, std::size_t index, Vec2 point) const {
  const double size = game.pitch().length;
  const Vec2 ball = game.focus();
  double worth = std::max(pass_worth(game, ball, {point, KickStyle::Pass}),
                          pass_worth(game, ball, {point, KickStyle::Chip}) - 2 * moving_cost);
  worth -= straying_cost * square(distance(point, station(game, index)) / (roaming_range * size));
  if (distance(Segment{ball, game.their_goal()}, point) < game.pitch().goal_width / 2) {
    worth -= screening_cost;
  }
  for (std::size_t other = 0; other < count_; ++other) {
    if (other == index || !places_[other]) continue;
    const double apart = distance(point, *places_[other]) / (elbow_range * size);
    worth -= crowding_cost * std::max(0.0, 1.0 - apart);
  }
  return worth;
}

void Scout::search(const Game& game, std::size_t count) {
  if (game.focus().y * ball_side_ < -side_change * game.pitch().corner().y) {
    ball_side_ = -ball_side_;
    std::swap(places_[0], places_[1]);  // the two forwards keep their wings
  }
  count_ = count;
  std::fill(places_.begin() + static_cast<std::ptrdiff_t>(count), places_.end(), std::nullopt);
  const std::size_t index = game.now().tick % std::max<std::size_t>(count, 3);
  if (index >= count) return;

  const double size = game.pitch().length;
  const Vec2 present = made_legal(game, place(game, index));
  Vec2 best = present;
  double best_appeal = appeal(game, index, present);
  for (const Vec2 guess :
       {present + random_.in_box(Vec2{size, size} * shuffling_range),
        station(game, index) + random_.in_box(Vec2{size, size} * roaming_range)}) {
    const Vec2 point = made_legal(game, guess);
    const double gain = appeal(game, index, point) -
                        moving_cost * (1.0 + distance(point, present) / (elbow_range * size));
    if (gain <= best_appeal) continue;
    best = point;
    best_appeal = gain;
  }
  places_[index] = best;
}

}  // namespace omnipitch::soccer
