#include "omnipitch/agents/soccer/standard/formation.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

using enum Role;

/// The roles in the order in which they are filled. Larger teams start again from the top.
using Order = std::array<Role, 9>;
constexpr Order attacking_order{Support, Cover, Support, Support, Cover,
                                Support, Mark,  Support, Mark};
constexpr Order building_order{Support, Cover,   Support, Cover,  Support,
                               Mark,    Support, Mark,    Support};
constexpr Order defending_order{Cover, Mark, Cover, Mark, Cover, Mark, Cover, Support, Mark};

constexpr double clear_lead = 0.25;      // s in the race to the ball that changes possession
constexpr double cover_gap = 0.04;       // m from the hull to the area, and to the next defender
constexpr double marking_range = 3.5;    // radii from the opponent's centre
constexpr double marking_lead = 0.2;     // s of the opponent's run
constexpr double ball_side_pull = 0.25;  // beside the pull towards the goal
constexpr double threat_loyalty = 0.05;  // of the field's length, for one that is marked already

/// One of `count` defenders. They and the keeper share the goal, as seen from the ball, evenly.
Vec2 cover_point(const Game& game, std::uint32_t index, std::size_t count) {
  const Pitch& pitch = game.pitch();
  const double radius = game.mates().front()->radius;
  const Vec2 box =
      Vec2{pitch.defence_depth, pitch.defence_width / 2} + Vec2{1, 1} * (radius + cover_gap);
  const auto to_edge = [&](Vec2 way) {
    return way / std::max(way.x / box.x, std::abs(way.y) / box.y);
  };

  const Vec2 threat = game.focus() - game.our_goal();
  const Vec2 middle = to_edge({std::max(threat.x, radius), threat.y});
  const double nearness = std::max(0.0, 1.0 - length(middle) / length(threat));
  const double width = pitch.goal_width * unit(middle).x * nearness;
  const double shoulder = count > 2 ? 2 * radius + cover_gap : radius + cover_gap / 2;
  const double spacing = std::max(width / static_cast<double>(count + 1), shoulder);

  const std::size_t lane = index < (count + 1) / 2 ? index : index + 1;  // the keeper's is skipped
  const double place = static_cast<double>(lane) - static_cast<double>(count) / 2;
  const Vec2 way = middle + left_of(unit(middle)) * (place * spacing);
  return game.our_goal() + to_edge({std::max(way.x, radius), way.y});
}

Post marking_post(const Game& game, const Robot& opponent) {
  const Vec2 ahead = opponent.position + opponent.velocity * marking_lead;
  const Vec2 side =
      unit(unit(game.our_goal() - ahead) + unit(game.focus() - ahead) * ball_side_pull);
  return {Mark, opponent.id, ahead + side * (marking_range * opponent.radius),
          opponent.velocity / 2};
}

/// In a row across the field, to either side of the taker's run.
Vec2 waiting_point(const Game& game, std::uint32_t index, std::size_t count) {
  const SetPiece& penalty = *game.set_piece();
  const double behind = 1.5 * game.limits().penalty_distance;
  const double y = (index + 1.0) / (static_cast<double>(count) + 1.0) - 0.5;
  return {penalty.spot.x + (penalty.ours ? -behind : behind), y * game.pitch().width};
}

}  // namespace

std::string_view name_of(Role role) {
  constexpr std::array<std::string_view, 4> names{"cover", "mark", "support", "wait"};
  return names[static_cast<std::size_t>(role)];
}

void Formation::judge_possession(const Game& game) {
  if (game.set_piece()) {
    attacking_ = game.set_piece()->ours;
    return;
  }
  double ours = unlimited;
  for (const Robot* mate : game.mates()) {
    if (mate->rendezvous.reachable) ours = std::min(ours, mate->rendezvous.time);
  }
  const double theirs = game.rival() != nullptr ? game.rival()->rendezvous.time : unlimited;
  if (ours + clear_lead < theirs) attacking_ = true;
  if (theirs + clear_lead < ours) attacking_ = false;
}

/// Opponents without the ball, nearest to our goal first. Those far up the field are no threat.
void Formation::rank_threats(const Game& game) {
  const double size = game.pitch().length;
  const auto range = [&](const Robot* opponent) {
    const bool marked = std::ranges::any_of(
        posts_, [&](const Post& post) { return post.role == Mark && post.key == opponent->id; });
    return distance(opponent->position, game.our_goal()) - (marked ? threat_loyalty * size : 0.0);
  };
  threats_.clear();
  for (const Robot* opponent : game.opponents()) {
    const bool at_ball =
        distance(opponent->position, game.focus()) < 2 * game.limits().ball_distance;
    if (opponent->is_keeper || (at_ball && opponent == game.rival())) continue;
    if (range(opponent) < 2 * size / 3) threats_.push_back(opponent);
  }
  std::ranges::sort(threats_, {},
                    [&](const Robot* robot) { return std::pair(range(robot), robot->id); });
}

std::span<const Post> Formation::lay_out(const Game& game, std::size_t count) {
  judge_possession(game);
  rank_threats(game);
  posts_.clear();
  if (game.set_piece() && game.set_piece()->kind == Play::Penalty) {
    for (std::uint32_t i = 0; i < count; ++i)
      posts_.push_back({Wait, i, waiting_point(game, i, count)});
    return posts_;
  }

  const Order& order = !attacking_            ? defending_order
                       : game.focus().x < 0.0 ? building_order
                                              : attacking_order;
  std::uint32_t covers = 0;
  std::uint32_t supports = 0;
  std::size_t marks = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Role role = order[i % order.size()];
    if (role == Mark && marks < threats_.size()) {
      posts_.push_back(marking_post(game, *threats_[marks++]));
    } else if (role != Cover && supports < Scout::most_places) {
      posts_.push_back({Support, supports++});
    } else {
      posts_.push_back({Cover, covers++});
    }
  }

  scout_.search(game, supports);
  for (Post& post : posts_) {
    if (post.role == Cover) post.point = cover_point(game, post.key, covers);
    if (post.role == Support) post.point = scout_.place(game, post.key);
  }
  return posts_;
}

}  // namespace omnipitch::soccer
