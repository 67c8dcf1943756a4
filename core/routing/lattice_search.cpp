#include "omnipitch/core/routing/lattice_search.h"

#include <bit>
#include <functional>
#include <map>

#include "omnipitch/core/state/archive.h"

namespace omnipitch {
namespace {

constexpr int end_links = 2;  // squares from the start or the goal within which a node may join it
constexpr double trend_gain = 0.4;
constexpr double greed = 1.02;  // a slight overestimate breaks ties, of which a lattice is full

/// The length of the shortest way in eight directions.
double octile_length(Vec2 offset) {
  const double x = std::abs(offset.x);
  const double y = std::abs(offset.y);
  return std::max(x, y) + (std::numbers::sqrt2 - 1) * std::min(x, y);
}

/// A start or a goal that is too near an obstacle may still be left or reached.
bool can_join(const DistanceField& field, Vec2 end, Vec2 node, double clearance) {
  const double gap = field.gap_at(end);
  return field.is_clear({end, node},
                        gap < clearance ? gap - std::abs(gap) * 0.02 - 1e-9 : clearance);
}

}  // namespace

LatticeSearch::LatticeSearch(const DistanceField& field, Query query)
    : field_(field),
      query_(std::move(query)),
      first_node_(GridCell::at(query_.start / field.scale().spacing)) {
  const Bounds within_entries =
      Bounds::around(query_.start, (INT16_MAX - 4) * field.scale().spacing);
  query_.area = {within_entries.nearest(query_.area.low), within_entries.nearest(query_.area.high)};
  const auto [column, row] = first_node_;
  for_each_cell(
      {column - end_links, row - end_links}, {column + end_links, row + end_links},
      [&](GridCell node) {
        State& state = state_of(node);
        if (state.is_open && can_join(field_, query_.start, state.position, query_.clearance)) {
          offer(node, state, nullptr, distance(query_.start, state.position) * state.weight);
        }
      });
}

LatticeSearch::Entry LatticeSearch::entry_for(GridCell node, double estimate) const {
  // Floats that are not negative sort as their bits do.
  const Entry bits = std::bit_cast<std::uint32_t>(static_cast<float>(estimate));
  const Entry row = static_cast<std::uint16_t>(node.row - first_node_.row);
  return bits << 32U | row << 16U | static_cast<std::uint16_t>(node.column - first_node_.column);
}

GridCell LatticeSearch::node_of(Entry entry) const {
  return {first_node_.column + static_cast<std::int16_t>(entry),
          first_node_.row + static_cast<std::int16_t>(entry >> 16U)};
}

inline LatticeSearch::State& LatticeSearch::state_of(GridCell node) {
  static_assert(DistanceField::nodes_across == 1 << 3);
  const GridCell tile{node.column >> 3, node.row >> 3};
  std::unique_ptr<StateTile>& states = states_[tile];
  if (!states) states = load_tile(tile);
  return (*states)[(node.row & 7) * DistanceField::nodes_across + (node.column & 7)];
}

std::unique_ptr<LatticeSearch::StateTile> LatticeSearch::load_tile(GridCell tile) const {
  auto states = std::make_unique<StateTile>();
  const double roomy = field_.scale().roomy;
  Bounds area;
  std::ranges::transform(
      field_.nodes_of(tile), states->begin(), [&](const DistanceField::Node& node) {
        area = area.joined(Bounds::around(node.position));
        const double narrowness =
            node.gap < roomy ? (roomy - node.gap) / (roomy - query_.clearance) : 0.0;
        const bool is_open = node.gap >= query_.clearance && query_.area.contains(node.position);
        return State{.position = node.position,
                     .gap = static_cast<float>(node.gap),
                     .weight = is_open
                                   ? static_cast<float>(1 + query_.narrow_cost * square(narrowness))
                                   : 1.0F,
                     .is_open = is_open};
      });

  for (const auto& [disc, cost] : query_.tolls) {
    if (area.squared_distance_to(disc.centre) > square(disc.radius)) continue;
    for (State& state : *states) {
      if (distance(state.position, disc.centre) >= disc.radius) continue;
      state.weight += static_cast<float>(cost / (2 * disc.radius));
      state.is_open = state.is_open && cost != unlimited;
    }
  }
  return states;
}

void LatticeSearch::offer(GridCell node, State& state, const State* parent, double cost) {
  state.cost = static_cast<float>(cost);
  state.parent = parent;
  const double to_go = query_.goal ? greed * octile_length(*query_.goal - state.position) : 0.0;
  frontier_.push_back(entry_for(node, cost + to_go));
  std::ranges::push_heap(frontier_, std::greater{});
}

std::optional<Vec2> LatticeSearch::next() {
  while (!frontier_.empty() && !has_reached_goal_) {
    std::ranges::pop_heap(frontier_, std::greater{});
    const GridCell node = node_of(frontier_.back());
    frontier_.pop_back();
    State& state = state_of(node);
    if (!state.is_open) continue;

    state.is_open = false;
    latest_ = &state;
    if (query_.goal) try_goal(state);
    expand(node, state);
    return state.position;
  }
  return std::nullopt;
}

bool LatticeSearch::run(std::size_t nodes) {
  for (; nodes > 0; --nodes) {
    if (!next()) return true;
  }
  return false;
}

void LatticeSearch::expand(GridCell node, const State& from) {
  for_each_cell(
      {node.column - 1, node.row - 1}, {node.column + 1, node.row + 1}, [&](GridCell next) {
        State& to = state_of(next);
        if (!to.is_open) return;
        const Vec2 link = to.position - from.position;
        const double span = length(link);
        double cost = from.cost + span * (from.weight + to.weight) / 2;
        if (static_cast<float>(cost) >= to.cost) return;

        // The trend catches up with a turn link by link, and the shortfalls add up to 1 -
        // cos(turn).
        const Vec2 along = link / (span + 1e-12);
        const Vec2 trend = from.trend + (along - from.trend) * trend_gain;
        if (to.gap < field_.scale().reach)
          cost += query_.bend_cost * trend_gain * (length(from.trend) - dot(from.trend, along));
        if (static_cast<float>(cost) >= to.cost) return;
        if (is_plainly_clear(from, to) || is_passable(from.position, to.position)) {
          to.trend = trend;
          offer(next, to, &from, cost);
        }
      });
}

void LatticeSearch::try_goal(const State& from) {
  const auto squared_shortfall = [&](const State& state) {
    return dot(state.position - *query_.goal, state.position - *query_.goal);
  };
  has_reached_goal_ = squared_shortfall(from) < square(end_links * field_.scale().spacing) &&
                      can_join(field_, *query_.goal, from.position, query_.clearance);
  if (has_reached_goal_ || nearest_to_goal_ == nullptr ||
      squared_shortfall(from) < squared_shortfall(*nearest_to_goal_)) {
    nearest_to_goal_ = &from;
  }
}

/// The discs of free space around the two ends overlap widely enough.
bool LatticeSearch::is_plainly_clear(const State& from, const State& to) const {
  const Vec2 half = (to.position - from.position) / 2;
  return square(std::min(from.gap, to.gap)) - dot(half, half) >= square(query_.clearance);
}

bool LatticeSearch::is_passable(Vec2 from, Vec2 to) const {
  const Zone* post = field_.find_across({from, to}, query_.clearance);
  return post == nullptr || bend_between(from, to, post).has_value();
}

/// Where a straight link would clip a door post, one bend in the middle of the door may do.
std::optional<Vec2> LatticeSearch::bend_between(Vec2 from, Vec2 to, const Zone* post) const {
  if (post == nullptr) return std::nullopt;

  const Vec2 middle = (from + to) / 2;
  const Vec2 surface = middle - post->outward(middle) * post->gap_to(middle);
  const Vec2 narrowest = nearest_point({from, to}, surface);
  if (post->gap_to(narrowest) < query_.clearance / 2) return std::nullopt;

  const auto [bend, gap] = field_.climb(narrowest, query_.clearance / 4, left_of(unit(to - from)));
  const bool is_clear = gap >= query_.clearance &&
                        field_.is_clear({from, bend}, query_.clearance) &&
                        field_.is_clear({bend, to}, query_.clearance);
  return is_clear ? std::optional(bend) : std::nullopt;
}

std::vector<Vec2> LatticeSearch::route_to(const State* end) const {
  std::vector<Vec2> points;
  for (const State* state = end; state != nullptr; state = state->parent) {
    points.push_back(state->position);
    if (state->parent == nullptr || is_plainly_clear(*state->parent, *state)) continue;
    const Segment link{state->parent->position, state->position};
    if (const auto bend =
            bend_between(link.from, link.to, field_.find_across(link, query_.clearance)))
      points.push_back(*bend);
  }
  points.push_back(query_.start);
  std::ranges::reverse(points);
  return points;
}

std::vector<Vec2> LatticeSearch::route() const {
  std::vector<Vec2> points = route_to(nearest_to_goal_);
  if (has_reached_goal_) points.push_back(*query_.goal);
  return points;
}

Vec2 LatticeSearch::before_latest(int links) const {
  const State* state = latest_;
  for (; links > 0 && state != nullptr; --links) state = state->parent;
  return state != nullptr ? state->position : query_.start;
}

void LatticeSearch::State::persist(Archive& archive) {
  archive(position, gap, weight, cost, is_open, trend);
}

void LatticeSearch::persist(Archive& archive) {
  archive(query_, first_node_, states_, frontier_, has_reached_goal_);
  std::vector<StateTile*> tiles;
  for (const std::unique_ptr<StateTile>& tile : states_.items()) {
    if (tile) tiles.push_back(tile.get());
  }
  persist_links(archive, tiles);
}

/// Each pointer to a state goes as the number of its tile, from 1, and its place in that.
void LatticeSearch::persist_links(Archive& archive, std::span<StateTile* const> tiles) {
  std::map<const State*, std::size_t, std::greater<>> numbers;  // by the tile's first state
  for (std::size_t i = 0; i < tiles.size(); ++i) numbers[tiles[i]->data()] = i + 1;

  const auto persist_link = [&](const State*& link) {
    if (archive.is_loading()) link = nullptr;
    std::size_t number = link != nullptr ? numbers.lower_bound(link)->second : 0;
    archive(number);
    Archive::expect(number <= tiles.size());
    if (number > 0) archive.pointer(link, *tiles[number - 1]);
  };
  for (StateTile* tile : tiles) {
    for (State& state : *tile) persist_link(state.parent);
  }
  persist_link(latest_);
  persist_link(nearest_to_goal_);
}

}  // namespace omnipitch
