#pragma once

#include "omnipitch/agents/navigation/local/body_prediction.h"
#include "omnipitch/agents/navigation/local/motion_history.h"

namespace omnipitch::navigation {

/// The few bodies, walls and zones that a robot could run into within its horizon.
class CollisionCost {
 public:
  /// Keeps the reference to `context`.
  CollisionCost(const PlanningContext& context, MotionHistory& history);

  /// Adds to the trajectories' risk, but gives up once every lane, with its delay, costs over
  /// `bound`.
  void assess(Trajectories& trajectories, double bound) const;

  [[nodiscard]] bool has_bodies() const { return prediction_count_ > 0; }
  [[nodiscard]] bool has_robots() const { return has_robots_; }

 private:
  struct FixedZone {
    Zone zone;       // relative to the robot
    double overlap;  // m by which the robot is too near already
    double slack;    // m; the least matter most
  };

  static constexpr std::size_t most_bodies = 14;
  static constexpr std::size_t most_fixed_zones = 12;

  void find_bodies(MotionHistory& history);
  void find_fixed_zones();
  [[nodiscard]] double slack_of(BodyId id) const;
  [[nodiscard]] bool is_walled_off(BodyId id) const;
  [[nodiscard]] Lanes risk_from_map(const Trajectories& trajectories, LaneMask wanted) const;

  [[nodiscard]] Lanes risk_from(const FixedZone& fixed, const Trajectories& trajectories) const;
  [[nodiscard]] Lanes risk_from_bounds(const Trajectories& trajectories) const;

  const PlanningContext& context_;
  const Observation& now_;
  const BodyState& robot_;
  double reach_;          // m that the robot can cover within the horizon
  Points likely_ends_;    // m from the robot, in the first two lanes
  double tolerance_;      // m, for errors in where the robot is and how it moves
  double bounds_gap_;     // m to the boundary, less that
  double fastest_ = 0.0;  // m/s, among the obstacles about
  bool has_robots_ = false;
  std::array<BodyPrediction, most_bodies> predictions_;
  std::size_t prediction_count_ = 0;
  std::array<FixedZone, most_fixed_zones> fixed_zones_;
  std::size_t fixed_count_ = 0;
};

}  // namespace omnipitch::navigation
