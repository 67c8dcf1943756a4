#pragma once

#include "omnipitch/agents/navigation/global/map_planner.h"
#include "omnipitch/agents/navigation/global/path_builder.h"
#include "omnipitch/agents/navigation/guidance/guidance.h"
#include "omnipitch/agents/navigation/local/collision_monitor.h"
#include "omnipitch/agents/navigation/recovery/back_up.h"
#include "omnipitch/agents/navigation/recovery/docking.h"
#include "omnipitch/agents/navigation/recovery/give_way.h"
#include "omnipitch/agents/navigation/recovery/progress_checker.h"

namespace omnipitch::navigation {

/// For buildings and clutter, for robots that are not round, and for those that see by lidar. It
/// routes on a distance field, holds the robot to a smoothed route, and vetoes what is not safe.
class MapGuidance final : public Guidance {
 public:
  /// Keeps the reference to `config`.
  MapGuidance(const World& world, BodyId robot, const NavigatorConfig& config, std::uint64_t seed);
  MapGuidance(const MapGuidance&) = delete;
  MapGuidance& operator=(const MapGuidance&) = delete;

  [[nodiscard]] PlanningContext plan(const Estimator& estimator,
                                     const MoveRequest& request) override;
  [[nodiscard]] Command command(const PlanningContext& context, const Rollout& rollout,
                                const Manoeuvre& manoeuvre) override;
  [[nodiscard]] std::vector<Vec2> route() const override;

  void persist(Archive& archive) {
    archive(map_, planner_, path_builder_, progress_, give_way_, back_up_, docking_, monitor_,
            standing_robots_, next_watch_, pull_forward_until_);
  }

 private:
  void watch_robots(const Estimator& estimator, const MoveRequest& request);
  [[nodiscard]] std::optional<Command> recover(const PlanningContext& context);
  [[nodiscard]] bool must_pull_forward(const Observation& now);
  [[nodiscard]] std::optional<double> travel_heading(const PlanningContext& context) const;

  const NavigatorConfig& config_;
  BodyId robot_;
  Mobility top_mobility_;
  Mobility mobility_;    // in this tick
  Bounds bounds_;        // of the robot's centre
  bool faces_forwards_;  // an omni drive that fits, or sees, only one way

  ObstacleMap map_;
  MapPlanner planner_;
  PathBuilder path_builder_;
  ProgressChecker progress_;
  GiveWay give_way_;
  BackUp back_up_;
  Docking docking_;
  CollisionMonitor monitor_;

  MoveRequest detour_;  // in place of the request: to a passing place, or to the entry of a dock

  LocalPath path_;
  bool runs_up_ = false;  // to pass the destination with a velocity
  std::vector<Disc> standing_robots_;
  double next_watch_ = 0.0;                   // s
  std::optional<double> pull_forward_until_;  // s
};

}  // namespace omnipitch::navigation
