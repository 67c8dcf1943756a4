#include "omnipitch/agents/navigation/global/route_search.h"

#include <functional>

namespace omnipitch::navigation {
namespace {

constexpr std::uint32_t start_index = 0;
constexpr std::uint32_t goal_index = 1;

constexpr double easy_gap = 0.045;         // m; an edge with less must be driven slowly
constexpr double tight_cost = 0.5;         // m of detour that is worth avoiding such an edge
constexpr double largest_bulge = 0.012;    // m by which a polygon stands off its arc
constexpr double steepest_tangent = 0.75;  // sine; a steeper edge is not rounding its corner
constexpr std::size_t most_tests_per_corner = 20;  // bounds the time for a hopeless search

}  // namespace

bool RouteSearch::find(const StaticObstacles& obstacles, const Query& query,
                       std::vector<Vec2>& route) {
  query_ = query;
  effort_ = 0;
  known_.clear();
  frontier_.clear();
  corners_.assign({{.position = query.start}, {.position = query.goal}});
  reach(start_index, start_index, 0.0);

  while (!frontier_.empty() && !corners_[goal_index].reached() &&
         effort_ < most_tests_per_corner * query.most_corners) {
    std::ranges::pop_heap(frontier_, std::greater{});
    const auto [estimate, from, to, tight] = frontier_.back();
    frontier_.pop_back();
    if (corners_[to].reached()) continue;

    ++effort_;
    const Segment line{corners_[from].position, corners_[to].position};
    const std::optional<Zone> close = tight ? std::nullopt : obstacles.find_across(line, easy_gap);
    if (!close) {
      reach(to, from, cost_by(from, to) + (tight ? tight_cost : 0.0));
    } else if (const std::optional<Zone> obstacle = obstacles.find_across(line, tight_gap)) {
      discover(obstacles, *obstacle);
    } else {
      discover(obstacles, *close);
      frontier_.push_back({estimate + tight_cost, from, to, true});
      std::ranges::push_heap(frontier_, std::greater{});
    }
  }

  route.clear();
  for (Index at = nearest_to_goal(); at != start_index; at = corners_[at].parent) {
    route.push_back(corners_[at].position);
  }
  std::ranges::reverse(route);
  return corners_[goal_index].reached();
}

/// Adds the corners of `zone`, and of any obstacle that buries one of them.
void RouteSearch::discover(const StaticObstacles& obstacles, const Zone& zone) {
  if (std::ranges::find(known_, zone) != known_.end()) return;
  known_.push_back(zone);

  for (std::size_t next = known_.size() - 1; next < known_.size(); ++next) {
    if (corners_.size() > query_.most_corners) return;
    const Zone found = known_[next];
    const double arc_radius = found.radius + tight_gap;
    const double widest_step = 2 * std::acos(arc_radius / (arc_radius + largest_bulge));
    const int per_quarter = std::max(2, static_cast<int>(std::ceil(pi / 2 / widest_step)));
    const double step = pi / 2 / per_quarter;
    const double bulge = arc_radius / std::cos(step / 2) - arc_radius;
    for (int i = 0; i < 4 * per_quarter; ++i) {
      const Vec2 local = direction((i + 0.5) * step);
      const Vec2 core{std::copysign(found.half_size.x, local.x),
                      std::copysign(found.half_size.y, local.y)};
      add_corner(obstacles, found.centre + from_frame(core + local * found.radius, found.axis),
                 from_frame(local, found.axis), bulge);
    }
  }
}

/// Stands the corner off by a roomy gap, or in the middle of a passage that is narrower.
void RouteSearch::add_corner(const StaticObstacles& obstacles, Vec2 on_edge, Vec2 outward,
                             double bulge) {
  const double roomy_gap = query_.clearance;
  const double least = tight_gap + bulge + 1e-6;
  const Vec2 roomy = on_edge + outward * roomy_gap;
  const double room = std::min(
      {roomy_gap, obstacles.nearest(roomy, roomy_gap).gap, obstacles.gap_to_bounds(roomy)});
  const Vec2 position = on_edge + outward * std::max(least, (roomy_gap + room) / 2);

  if (obstacles.gap_to_bounds(position) < tight_gap / 2) return;
  if (const StaticObstacles::Nearest other = obstacles.nearest(position, tight_gap);
      other.gap < tight_gap / 2) {
    if (std::ranges::find(known_, other.zone) == known_.end()) known_.push_back(other.zone);
    return;
  }

  const auto added = static_cast<Index>(corners_.size());
  corners_.push_back({.position = position, .outward = outward});
  for (Index from = 0; from < added; ++from) {
    if (corners_[from].reached()) propose(from, added);
  }
}

void RouteSearch::reach(Index index, Index parent, double cost) {
  corners_[index].cost = cost;
  corners_[index].parent = parent;
  for (Index to = 0; to < corners_.size(); ++to) {
    if (!corners_[to].reached()) propose(index, to);
  }
}

void RouteSearch::propose(Index from, Index to) {
  const Vec2 span = corners_[to].position - corners_[from].position;
  const double steepest = std::max(std::abs(dot(span, corners_[from].outward)),
                                   std::abs(dot(span, corners_[to].outward)));
  const bool between_corners = from != start_index && to != goal_index;
  if (between_corners && square(steepest) > square(steepest_tangent) * dot(span, span)) return;

  frontier_.push_back({cost_by(from, to) + distance(corners_[to].position, query_.goal), from, to});
  std::ranges::push_heap(frontier_, std::greater{});
}

double RouteSearch::cost_by(Index from, Index to) const {
  const Vec2 span = corners_[to].position - corners_[from].position;
  if (from != start_index) return corners_[from].cost + length(span);
  return length(span) + length(query_.momentum) - dot(query_.momentum, unit(span));
}

RouteSearch::Index RouteSearch::nearest_to_goal() const {
  const auto shortfall = [&](const Corner& corner) {
    return corner.reached() ? distance(corner.position, query_.goal) : unlimited;
  };
  if (corners_[goal_index].reached()) return goal_index;
  return static_cast<Index>(std::ranges::min_element(corners_, {}, shortfall) - corners_.begin());
}

}  // namespace omnipitch::navigation
