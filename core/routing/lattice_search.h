#pragma once

#include <span>

#include "omnipitch/core/routing/distance_field.h"

namespace omnipitch {

/// A* over the nodes of a distance field, each linked to its eight neighbours. It works one node at
/// a time, so that a long search can be spread over ticks. Its memory follows the area searched.
class LatticeSearch {
 public:
  /// A disc that a route had better stay out of.
  struct Toll {
    Disc area;
    double cost;  // m of detour that avoiding a way straight across it is worth; may be `unlimited`
  };

  struct Query {
    Vec2 start;
    std::optional<Vec2> goal;  // without one, the search spreads evenly
    double clearance;          // m that a route keeps from every obstacle
    Bounds area;               // a route stays within it
    double narrow_cost = 0.0;  // extra cost of a metre with no room to spare; 0 where it is roomy
    double bend_cost = 0.0;    // m for a right angle, where obstacles force it
    std::vector<Toll> tolls;
  };

  /// Keeps the reference. If the field changes meanwhile, the route may touch what is new.
  LatticeSearch(const DistanceField& field, Query query);
  /// One that has not begun, for `persist` to load into.
  explicit LatticeSearch(const DistanceField& field) : field_(field), query_{} {}

  /// Settles the next node and returns its position. Nothing once the search is over.
  std::optional<Vec2> next();
  /// Settles up to so many nodes, and returns whether the search is over.
  bool run(std::size_t nodes = SIZE_MAX);

  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] bool has_reached_goal() const { return has_reached_goal_; }

  /// From the start to the goal; or, where there is no way, to the node that is nearest to it.
  [[nodiscard]] std::vector<Vec2> route() const;
  /// From the start to the node that `next` last returned.
  [[nodiscard]] std::vector<Vec2> route_to_latest() const { return route_to(latest_); }
  /// The point `links` links back along that route.
  [[nodiscard]] Vec2 before_latest(int links) const;

  void persist(Archive& archive);

 private:
  struct State {
    Vec2 position;
    float gap = 0.0F;     // m
    float weight = 1.0F;  // cost of a metre here
    float cost = std::numeric_limits<float>::infinity();
    bool is_open = true;  // it has room enough, and is not settled
    Vec2 trend;           // the direction of the last few links, as a mean of unit vectors
    const State* parent = nullptr;  // null for the start

    void persist(Archive& archive);  // without the parent
  };
  using StateTile = std::array<State, std::tuple_size_v<DistanceField::TileNodes>>;

  /// A node's estimate in the high half, and its place in the low one. Numbers compare faster than
  /// structs, and no two are equal, so the order does not depend on the library's heap.
  using Entry = std::uint64_t;
  [[nodiscard]] Entry entry_for(GridCell node, double estimate) const;
  [[nodiscard]] GridCell node_of(Entry entry) const;

  [[nodiscard]] State& state_of(GridCell node);
  [[nodiscard]] std::unique_ptr<StateTile> load_tile(GridCell tile) const;
  void offer(GridCell node, State& state, const State* parent, double cost);
  void expand(GridCell node, const State& from);
  void try_goal(const State& from);
  [[nodiscard]] bool is_plainly_clear(const State& from, const State& to) const;
  [[nodiscard]] bool is_passable(Vec2 from, Vec2 to) const;
  [[nodiscard]] std::optional<Vec2> bend_between(Vec2 from, Vec2 to, const Zone* post) const;
  [[nodiscard]] std::vector<Vec2> route_to(const State* end) const;
  void persist_links(Archive& archive, std::span<StateTile* const> tiles);

  const DistanceField& field_;
  Query query_;
  GridCell first_node_;  // the start's; a search gets no further than 32,767 nodes from it
  GrowingGrid<std::unique_ptr<StateTile>> states_;
  std::vector<Entry> frontier_;  // a heap, best first; bettered entries are left in it
  const State* latest_ = nullptr;
  const State* nearest_to_goal_ = nullptr;
  bool has_reached_goal_ = false;
};

}  // namespace omnipitch
