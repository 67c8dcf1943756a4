#pragma once

#include <vector>

#include "omnipitch/agents/navigation/global/route_search.h"

namespace omnipitch::navigation {

/// Keeps one robot's route up to date, and searches anew only when it is stale or blocked.
class GlobalPlanner {
 public:
  struct Query {
    double time;  // s
    Vec2 position;
    Vec2 momentum;  // as for `RouteSearch`
    Vec2 destination;
    StaticObstacles::Scope scope;
  };

  explicit GlobalPlanner(const NavigatorConfig::Routing& config) : config_(config) {}

  /// The points still to pass. The last is the destination, or as near as the robot can get.
  [[nodiscard]] std::span<const Vec2> update(StaticObstacles& obstacles, const Query& query);

  /// Where a body stands that the robot can only wait for: on its destination or in the only way.
  [[nodiscard]] std::optional<Vec2> awaited() const { return awaited_; }

  /// Whether the last search was to go round robots, and found a way only through them.
  [[nodiscard]] bool barred_by_robots() const { return barred_by_robots_; }

  void persist(Archive& archive) {
    archive(route_, leg_start_, searched_destination_, scope_, awaited_, barred_by_robots_,
            ends_as_asked_, next_check_, next_search_);
  }

 private:
  void search(StaticObstacles& obstacles, const Query& query);
  [[nodiscard]] std::optional<Vec2> find_awaited(const StaticObstacles& obstacles,
                                                 const Query& query) const;
  void drop_passed(const StaticObstacles& obstacles, Vec2 position);
  [[nodiscard]] bool is_blocked(const StaticObstacles& obstacles, Vec2 position) const;

  NavigatorConfig::Routing config_;
  std::vector<Vec2> route_;
  Vec2 leg_start_;             // where the way to the first point began
  Vec2 searched_destination_;  // as asked, before it was moved to be free
  StaticObstacles::Scope scope_ =
      StaticObstacles::Scope::Fixed;  // within which the route was found
  std::optional<Vec2> awaited_;
  bool barred_by_robots_ = false;
  bool ends_as_asked_ = false;
  double next_check_ = 0.0;   // s
  double next_search_ = 0.0;  // s
};

}  // namespace omnipitch::navigation
