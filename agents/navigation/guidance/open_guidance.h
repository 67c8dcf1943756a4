#pragma once

#include "omnipitch/agents/navigation/global/global_planner.h"
#include "omnipitch/agents/navigation/global/path_builder.h"
#include "omnipitch/agents/navigation/guidance/guidance.h"
#include "omnipitch/agents/navigation/recovery/progress_checker.h"

namespace omnipitch::navigation {

/// For a round robot among a few walls and zones, as on a soccer field. It keeps no map, so zones
/// and bodies may move at no cost, and its routes are exact.
class OpenGuidance final : public Guidance {
 public:
  /// Keeps the reference to `config`.
  OpenGuidance(const World& world, BodyId robot, const NavigatorConfig& config);

  [[nodiscard]] PlanningContext plan(const Estimator& estimator,
                                     const MoveRequest& request) override;
  [[nodiscard]] Command command(const PlanningContext& context, const Rollout& rollout,
                                const Manoeuvre& manoeuvre) override;
  [[nodiscard]] std::vector<Vec2> route() const override { return {route_.begin(), route_.end()}; }

  /// Whether the robot has come among many obstacles at rest, or meets another in a narrow place.
  [[nodiscard]] bool needs_map(const Estimator& estimator, const MoveRequest& request);

  void persist(Archive& archive) {
    archive(obstacles_, planner_, path_builder_, progress_, nudging_until_, next_map_check_);
  }

 private:
  [[nodiscard]] bool can_stop_straight(const BodyState& robot) const;

  const NavigatorConfig& config_;
  BodyId robot_;
  Mobility top_mobility_;
  Mobility mobility_;  // in this tick
  StaticObstacles obstacles_;
  GlobalPlanner planner_;
  PathBuilder path_builder_;
  ProgressChecker progress_;
  std::span<const Vec2> route_;
  LocalPath path_;
  double nudging_until_ = 0.0;  // s
  double next_map_check_;       // s
};

}  // namespace omnipitch::navigation
