#pragma once

#include "omnipitch/agents/planners/fast_marching/path_source.h"
#include "omnipitch/agents/planners/fast_marching/speed_map.h"
#include "omnipitch/agents/planners/fast_marching/wavefront.h"

namespace omnipitch {

/// Fast marching where one wave over the whole place would stall a tick, or where the place is not
/// known. A global wave, spread over ticks, finds a route past what stands still, and runs again
/// when that route is blocked. A local wave joins the robot to the route a few metres on.
class TwoLevelPlanner final : public PathSource {
 public:
  /// `period` is the least time between local waves, in s.
  TwoLevelPlanner(SpeedMap map, double period);

  void restart() override;
  [[nodiscard]] std::optional<std::span<const Vec2>> update(const PlannerInput& input,
                                                            const ScanMap* scan_map) override;
  [[nodiscard]] double clearance(Vec2 point) const override;

  void persist(Archive& archive) override;

 private:
  /// A global wave under way.
  struct Search {
    explicit Search(const CellLattice& lattice) : wave(lattice) {}
    void persist(Archive& archive) { archive(wave, area, end, goal); }

    Wavefront wave;
    Bounds area;
    Vec2 end;   // free
    Vec2 goal;  // as it was asked for
  };

  [[nodiscard]] bool needs_route(const PlannerInput& input);
  void start_search(const PlannerInput& input);
  /// Returns whether it has found a new route.
  bool continue_search(double time);
  /// Returns whether it has found a new path.
  bool plan_locally(const PlannerInput& input);
  /// The last path, from the robot to just before the first thing in its way.
  [[nodiscard]] std::span<const Vec2> open_part_of_path(Vec2 robot);
  [[nodiscard]] std::size_t points_in(double metres) const;

  SpeedMap map_;
  double period_;  // s

  std::optional<Search> search_;
  double next_search_ = -unlimited;  // s
  double retry_time_ = 0.0;          // s
  double saved_cells_ = 0.0;         // what global waves may still use
  std::vector<Vec2> route_;          // what is left of it
  Vec2 route_goal_;
  std::uint64_t checked_revision_ = 0;

  Wavefront local_wave_;
  double next_check_ = -unlimited;  // s
  double next_local_ = -unlimited;  // s
  double planned_at_ = -unlimited;  // s
  std::uint64_t planned_revision_ = 0;
  bool local_wave_failed_ = false;
  std::vector<Vec2> path_;
};

}  // namespace omnipitch
