#include "omnipitch/agents/navigation/global/global_planner.h"

#include "omnipitch/agents/navigation/common/local_path.h"

namespace omnipitch::navigation {
namespace {

constexpr double check_period = 0.1;       // s
constexpr double rest_per_line = 0.002;    // s between searches for each line that the last tested
constexpr double longest_rest = 3.0;       // s
constexpr double destination_slack = 0.3;  // m that it may move before the route is stale
constexpr double zone_gap = 0.02;          // m outside an obstacle for a point that was inside
constexpr double straying = -0.02;         // m of gap below which the robot is off its route

struct Attempt {
  StaticObstacles::Scope scope;
  std::size_t most_corners;
};

/// In a crowd every robot may be searching at once, so the way round robots gets little effort.
constexpr std::array attempts{Attempt{StaticObstacles::Scope::StillRobots, 250},
                              Attempt{StaticObstacles::Scope::StillObstacles, 10'000},
                              Attempt{StaticObstacles::Scope::Fixed, 10'000}};

}  // namespace

std::span<const Vec2> GlobalPlanner::update(StaticObstacles& obstacles, const Query& query) {
  obstacles.set_scope(scope_);
  const double moved = distance(query.destination, searched_destination_);
  bool stale = route_.empty() || query.time >= next_search_ || moved > destination_slack;
  if (!stale) {
    if (moved > 0.0 || ends_as_asked_) {
      route_.back() = obstacles.nearest_free(query.destination, tight_gap, query.position);
    }
    drop_passed(obstacles, query.position);
    if (query.time >= next_check_) {
      next_check_ = query.time + check_period;
      obstacles.set_scope(std::min(scope_, StaticObstacles::Scope::StillObstacles));
      stale = is_blocked(obstacles, query.position);
    }
  }
  if (stale) search(obstacles, query);
  return route_;
}

void GlobalPlanner::search(StaticObstacles& obstacles, const Query& query) {
  // A search keeps nothing but the memory that it worked in, so one does for all robots.
  thread_local RouteSearch finder;

  // Bodies may move on, so if they bar every way, go as far as the walls allow and wait.
  std::size_t effort = 0;
  for (const auto& [scope, most_corners] : attempts) {
    if (scope > query.scope) continue;
    scope_ = scope;
    obstacles.set_scope(scope);
    const bool inside = obstacles.nearest(query.position, 0.0).gap < straying;
    const Vec2 start = inside ? obstacles.nearest_free(query.position, zone_gap, query.destination)
                              : query.position;
    const Vec2 goal = obstacles.nearest_free(query.destination, tight_gap, query.position);
    ends_as_asked_ = finder.find(
        obstacles, {start, goal, query.momentum, most_corners, config_.clearance}, route_);
    if (inside || route_.empty()) route_.insert(route_.begin(), start);
    effort += finder.effort();
    if (ends_as_asked_) break;
  }

  obstacles.set_scope(StaticObstacles::Scope::StillObstacles);
  barred_by_robots_ = query.scope == StaticObstacles::Scope::StillRobots &&
                      scope_ == StaticObstacles::Scope::StillObstacles;
  awaited_ = find_awaited(obstacles, query);
  leg_start_ = query.position;
  searched_destination_ = query.destination;
  next_check_ = query.time + check_period;
  next_search_ =
      query.time + std::clamp(rest_per_line * static_cast<double>(effort), config_.replan_period,
                              std::max(longest_rest, config_.replan_period));
}

std::optional<Vec2> GlobalPlanner::find_awaited(const StaticObstacles& obstacles,
                                                const Query& query) const {
  if (const StaticObstacles::Nearest occupant = obstacles.nearest(query.destination, 0.0);
      occupant.gap < -arrival_distance / 2) {
    return occupant.zone.centre;
  }
  if (scope_ != StaticObstacles::Scope::Fixed) return std::nullopt;
  Vec2 from = query.position;
  for (const Vec2 to : route_) {
    if (const std::optional<Zone> body = obstacles.find_across({from, to}, 0.0))
      return body->centre;
    from = to;
  }
  return std::nullopt;
}

void GlobalPlanner::drop_passed(const StaticObstacles& obstacles, Vec2 position) {
  while (route_.size() > 1 &&
         dot(position - route_[0], gate_at(leg_start_, route_[0], route_[1])) > 0.0 &&
         !obstacles.find_across({position, route_[1]}, 0.0)) {
    leg_start_ = route_.front();
    route_.erase(route_.begin());
  }
}

bool GlobalPlanner::is_blocked(const StaticObstacles& obstacles, Vec2 position) const {
  if (obstacles.find_across({position, route_[0]}, 0.0)) return true;
  return route_.size() > 1 &&
         obstacles.find_across({route_[route_.size() - 2], route_.back()}, 0.0);
}

}  // namespace omnipitch::navigation
