#include "omnipitch/agents/soccer/standard/formation.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

using enum Role;

constexpr double kickoff_clearance = 3.0;  // robot radii from the halfway line and the circle

/// The roles in the order in which they are filled. Larger teams start again from the top.
using Order = std::array<Role, 9>;
constexpr Order attacking_order{Support, Cover, Support, Support, Cover,
                                Support, Mark,  Support, Mark};
constexpr Order building_order{Support, Cover,   Support, Cover,  Support,
                               Mark,    Support, Mark,    Support};
constexpr Order defending_order{Cover, Mark, Cover, Mark, Cover, Mark, Cover, Support, Mark};

/// Gives the role `to` to the last `count` that have the role `from`.
void change_last(std::span<Role> roles, Role from, Role to, long count) {
  for (auto role = roles.rbegin(); role != roles.rend() && count > 0; ++role) {
    if (*role != from) continue;
    *role = to;
    --count;
  }
}

/// One of `count` defenders. They and the keeper share the goal, as seen from the ball, evenly.
Vec2 cover_point(const Game& game, std::uint32_t index, std::size_t count, double cover_gap) {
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
  const double min_spacing = count > 2 ? 2 * radius + cover_gap : radius + cover_gap / 2;
  const double spacing = std::max(width / static_cast<double>(count + 1), min_spacing);

  const std::size_t lane = index < (count + 1) / 2 ? index : index + 1;  // the keeper's is skipped
  const double place = static_cast<double>(lane) - static_cast<double>(count) / 2;
  const Vec2 way = middle + left_of(unit(middle)) * (place * spacing);
  return game.our_goal() + to_edge({std::max(way.x, radius), way.y});
}

RoleSlot marking_slot(const Game& game, const Robot& opponent, const FormationConfig& config) {
  const Vec2 ahead = opponent.position + opponent.velocity * config.marking_lookahead;
  const Vec2 side =
      unit(unit(game.our_goal() - ahead) + unit(game.focus() - ahead) * config.marking_ball_weight);
  const Vec2 point = ahead + side * (config.marking_distance * opponent.radius);
  if (!game.set_piece() || game.set_piece()->kind != Play::Kickoff) {
    return {Mark, opponent.id, point, opponent.velocity / 2};
  }

  // It waits on its own side, and does not press into the corner of that and the centre circle.
  const double clearance = kickoff_clearance * opponent.radius;
  const Vec2 own_side{std::min(point.x, -clearance), point.y};
  const double circle = std::max(game.pitch().centre_circle_radius, game.limits().ball_distance);
  return {Mark, opponent.id, unit(own_side) * std::max(length(own_side), circle + clearance)};
}

/// In a row across the field, to either side of the taker's run.
Vec2 waiting_point(const Game& game, std::uint32_t index, std::size_t count,
                   const FormationConfig& config) {
  const SetPiece& penalty = *game.set_piece();
  const double behind = config.penalty_wait_distance * game.limits().penalty_distance;
  const double y = (index + 1.0) / (static_cast<double>(count) + 1.0) - 0.5;
  return {penalty.spot.x + (penalty.ours ? -behind : behind), y * game.pitch().width};
}

}  // namespace

std::string_view name_of(Role role) {
  switch (role) {
    case Cover: return "cover";
    case Mark: return "mark";
    case Support: return "support";
    case Wait: return "wait";
  }
  return {};
}

void Formation::update_possession(const Game& game) {
  if (game.set_piece()) {
    attacking_ = game.set_piece()->ours;
    return;
  }
  double ours = unlimited;
  for (const Robot* mate : game.mates()) {
    if (mate->rendezvous.reachable) ours = std::min(ours, mate->rendezvous.time);
  }
  const double theirs = game.rival() != nullptr ? game.rival()->rendezvous.time : unlimited;
  if (ours + config_.possession_lead < theirs) attacking_ = true;
  if (theirs + config_.possession_lead < ours) attacking_ = false;
}

/// Opponents without the ball, nearest to our goal first. Those far up the field are no threat.
void Formation::rank_threats(const Game& game) {
  const double size = game.pitch().length;
  const auto range = [&](const Robot* opponent) {
    const bool marked = std::ranges::any_of(slots_, [&](const RoleSlot& slot) {
      return slot.role == Mark && slot.key == opponent->id;
    });
    return distance(opponent->position, game.our_goal()) -
           (marked ? config_.marking_hysteresis * size : 0.0);
  };
  threats_.clear();
  for (const Robot* opponent : game.opponents()) {
    const bool at_ball =
        distance(opponent->position, game.focus()) < 2 * game.limits().ball_distance;
    if (opponent->is_keeper || (at_ball && opponent == game.rival())) continue;
    if (range(opponent) < config_.marking_range * size) threats_.push_back(opponent);
  }
  std::ranges::sort(threats_, {},
                    [&](const Robot* robot) { return std::pair(range(robot), robot->id); });
}

void Formation::choose_roles(const ActionValues& values, std::size_t count) {
  const bool in_our_half = values.game().focus().x < 0.0;
  const Order& order = !attacking_   ? defending_order
                       : in_our_half ? building_order
                                     : attacking_order;
  roles_.clear();
  for (std::size_t i = 0; i < count; ++i) roles_.push_back(order[i % order.size()]);

  if (!attacking_) {
    const long unmarked = std::ssize(threats_) - std::ranges::count(roles_, Mark);
    const long spare = std::ranges::count(roles_, Cover) - 1;
    change_last(roles_, Cover, Mark,
                std::min({std::lround(config_.extra_markers), unmarked, spare}));
    return;
  }
  if (!in_our_half) change_last(roles_, Cover, Support, std::lround(config_.extra_supporters));
  if (values.plan() == GamePlan::ChaseGame) change_last(roles_, Cover, Support, 1);
  if (values.plan() == GamePlan::ProtectLead) change_last(roles_, Support, Cover, 1);
}

void Formation::place_supporters(const ActionValues& values, std::size_t count) {
  support_.improve_one(values, count);
  routines_.update(values.game(), count);
  for (std::size_t i = 0; i < count; ++i) {
    if (const std::optional<Vec2> point = routines_.position(values.game(), i))
      support_.set_position(i, *point);
  }
}

std::span<const RoleSlot> Formation::update(const ActionValues& values, std::size_t count) {
  const Game& game = values.game();
  update_possession(game);
  rank_threats(game);
  slots_.clear();
  if (game.set_piece() && game.set_piece()->kind == Play::Penalty) {
    routines_.update(game, 0);
    for (std::uint32_t i = 0; i < count; ++i)
      slots_.push_back({Wait, i, waiting_point(game, i, count, config_)});
    return slots_;
  }

  choose_roles(values, count);
  std::uint32_t covers = 0;
  std::uint32_t supports = 0;
  std::size_t marks = 0;
  for (const Role role : roles_) {
    if (role == Mark && marks < threats_.size()) {
      slots_.push_back(marking_slot(game, *threats_[marks++], config_));
    } else if (role != Cover && supports < SupportPositioner::max_supporters) {
      slots_.push_back({Support, supports++});
    } else {
      slots_.push_back({Cover, covers++});
    }
  }

  place_supporters(values, supports);
  for (RoleSlot& slot : slots_) {
    if (slot.role == Cover) slot.point = cover_point(game, slot.key, covers, config_.cover_gap);
    if (slot.role == Support) slot.point = support_.position(game, slot.key);
  }
  return slots_;
}

}  // namespace omnipitch::soccer
