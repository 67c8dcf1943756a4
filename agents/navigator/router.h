#pragma once

#include <vector>

#include "omnipitch/agents/navigator/route_search.h"

namespace omnipitch {

/// Keeps one robot's route up to date, and searches anew only when it is stale or blocked.
class Router {
 public:
  struct Query {
    double time;  // s
    Vec2 position;
    Vec2 momentum;  // as for `RouteSearch`
    Vec2 destination;
    Barriers::Scope scope;
  };

  /// The points still to pass. The last is the destination, or as near as the robot can get.
  [[nodiscard]] std::span<const Vec2> update(Barriers& barriers, const Query& query);

 private:
  void search(Barriers& barriers, const Query& query);
  void drop_passed(const Barriers& barriers, Vec2 position);
  [[nodiscard]] bool is_blocked(const Barriers& barriers, Vec2 position) const;

  RouteSearch search_;
  std::vector<Vec2> route_;
  Vec2 leg_start_;                                     // where the way to the first point began
  Vec2 searched_destination_;                          // as asked, before it was moved to be free
  Barriers::Scope scope_ = Barriers::Scope::Fixtures;  // within which the route was found
  bool ends_as_asked_ = false;
  double next_check_ = 0.0;   // s
  double next_search_ = 0.0;  // s
};

}  // namespace omnipitch
