#pragma once

#include "omnipitch/agents/navigation/local/rollout.h"
#include "omnipitch/agents/navigation/local/safety_margins.h"

namespace omnipitch::navigation {

/// Where one body is expected at each step of a rollout, and the risk of passing it.
class BodyPrediction {
 public:
  struct Motion {
    Vec2 position;     // m from the robot
    Vec2 velocity;     // m/s
    double turn_rate;  // rad/s
  };

  /// Returns whether a robot that now has `robot_velocity` could come near enough to run a risk.
  bool predict(Motion body, const SafetyMargins& margins, Vec2 robot_velocity,
               const PlanningContext& context);

  [[nodiscard]] Lanes risk(const Trajectories& trajectories) const;

 private:
  struct Step {
    float x, y;              // m from the robot, at the end of the step
    float reach_x, reach_y;  // likewise
    float per_reach_area;    // 1/m^2
    float reach_weight, margin_weight, touch_weight;
    float speed_severity;  // 1/m^2: what the squared length of the step adds to a touch's severity
  };

  std::array<Step, rollout_steps + 1> steps_;  // the first only holds the start
  std::size_t first_, last_;                   // the steps in which the robot could come near
  float contact_, per_margin_;
  float overlap_;   // m by which the robot is too near already
  float severity_;  // of the gentlest touch
};

}  // namespace omnipitch::navigation
