#pragma once

#include "omnipitch/agents/navigation/global/elastic_band.h"
#include "omnipitch/core/routing/lattice_search.h"

namespace omnipitch::navigation {

/// Keeps one robot's route on an `ObstacleMap` up to date. A search gets only so much of each tick,
/// and meanwhile the robot keeps to what is left of its old route.
class MapPlanner {
 public:
  struct Query {
    double time;  // s
    const BodyState& robot;
    Vec2 destination;
    const Mobility& mobility;
    std::span<const Disc> standing_robots;
    double impatience;  // s for which the robot has been held up; it then accepts longer detours
  };

  /// Keeps the reference to `map`.
  MapPlanner(const ObstacleMap& map, const Mobility& mobility,
             const NavigatorConfig::Routing& config);

  /// Call each tick. Returns by how many metres a change of route has lengthened the way.
  double update(const Query& query);

  [[nodiscard]] const ElasticBand& route() const { return band_; }
  [[nodiscard]] bool is_searching() const { return search_.has_value(); }

  /// The robot got stuck there, so later routes go another way if there is one.
  void avoid(Vec2 place);

  void persist(Archive& archive);

 private:
  /// Why a search was begun.
  enum class Purpose : std::uint8_t {
    Replace,
    Improve,       // its route is taken only if it is clearly better
    WaitAtBodies,  // obstacles bar every way. They may move on, so the route heeds only the walls
  };

  void retarget(const Query& query, Vec2 goal);
  void maintain(const Query& query);
  void begin_search(const Query& query, Purpose purpose);
  void continue_search(const Query& query);
  void adopt(const Query& query, std::span<const Vec2> line);
  [[nodiscard]] const DistanceField& searched_field() const {
    return purpose_ == Purpose::WaitAtBodies ? map_.walls() : map_.field();
  }
  [[nodiscard]] std::vector<LatticeSearch::Toll> tolls_for(const Query& query) const;

  const ObstacleMap& map_;
  double replan_period_;  // s
  ElasticBand band_;
  std::optional<Vec2> destination_;
  Vec2 free_destination_;     // moved to where the robot fits
  std::optional<Vec2> goal_;  // of the route; it lags a destination that moves a little
  bool ends_short_ = false;   // no way was found to the goal

  std::optional<LatticeSearch> search_;
  Purpose purpose_ = Purpose::Replace;
  std::vector<Vec2> nearest_way_;  // what the search before `WaitAtBodies` found
  double search_began_ = 0.0;      // s
  double next_search_ = 0.0;       // s
  double next_improvement_ = 0.0;  // s
  double next_maintenance_ = 0.0;  // s
  double detour_ = 0.0;            // m, in this tick
  std::uint64_t checked_changes_ = 0;
  std::uint64_t searched_removals_ = 0;
  std::vector<LatticeSearch::Toll> stuck_at_;
  bool must_replace_ = false;
};

}  // namespace omnipitch::navigation
