#pragma once

#include <vector>

#include "omnipitch/agents/navigation/mapping/static_obstacles.h"

namespace omnipitch::navigation {

/// Finds the shortest way round obstacles, by A* over the corners of polygons drawn round them.
/// An obstacle joins the graph only when it blocks an edge that the search wants, so the work
/// depends on what is in the way, and not on the size of the field or on what else is on it.
class RouteSearch {
 public:
  struct Query {
    Vec2 start;
    Vec2 goal;
    Vec2 momentum;  // m: the braking distance along the velocity; turning back costs that much
    std::size_t most_corners;  // the search makes do with so many
    double clearance;          // m from a corner to its obstacle, where there is room
  };

  /// Fills `route` with the points after the start, and returns whether the last is the goal.
  /// If there is no way, the route ends at the reachable corner that is nearest to the goal.
  bool find(const StaticObstacles& obstacles, const Query& query, std::vector<Vec2>& route);

  /// How many lines the last search tested.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  using Index = std::uint32_t;

  struct Corner {
    Vec2 position;
    Vec2 outward;             // zero at the start and the goal
    double cost = unlimited;  // m from the start, once it is reached
    Index parent = 0;

    [[nodiscard]] bool reached() const { return cost != unlimited; }
  };

  struct Edge {
    double estimate;  // m from the start to the goal by this edge, at least
    Index from;
    Index to;
    bool tight = false;  // it is tested, and passable, but only just

    friend auto operator<=>(const Edge&, const Edge&) = default;
  };

  void discover(const StaticObstacles& obstacles, const Zone& zone);
  void add_corner(const StaticObstacles& obstacles, Vec2 on_edge, Vec2 outward, double bulge);
  void reach(Index index, Index parent, double cost);
  void propose(Index from, Index to);
  [[nodiscard]] double cost_by(Index from, Index to) const;
  [[nodiscard]] Index nearest_to_goal() const;

  Query query_;
  std::size_t effort_ = 0;
  std::vector<Zone> known_;
  std::vector<Corner> corners_;
  std::vector<Edge> frontier_;  // a heap of untested edges, best first
};

}  // namespace omnipitch::navigation
