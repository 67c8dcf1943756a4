#pragma once

#include "omnipitch/agents/navigator/rollout.h"

namespace omnipitch::navigation {

/// How wide a berth to give one body.
struct Berth {
  double contact = 0.0;        // m between centres that counts as touching
  double margin = 0.0;         // m beyond that
  double margin_weight = 0.0;  // s that the whole margin is worth

  // The halo is where the body could get to, by turning, before the robot could react.
  double halo = 0.0;         // m beyond contact
  double halo_weight = 0.0;  // s for each second spent at its centre
  double halo_lag = 0.0;     // s by which it trails the body: a turn leads away from the forecast
  Vec2 halo_shift;           // m

  double heeded = unlimited;  // share of the horizon beyond which the body is ignored
  double trust = 0.0;     // 0 to 1: how far to count on the body to avoid a distant touch itself
  double boldness = 0.0;  // 0 to 1: how little a gentle touch matters
};

/// Where one body is expected at each step of a rollout, and the risk of passing it.
class Forecast {
 public:
  struct Motion {
    Vec2 position;     // m from the robot
    Vec2 velocity;     // m/s
    double turn_rate;  // rad/s
  };

  /// Returns whether a robot that now has `robot_velocity` could come near enough to run a risk.
  bool predict(Motion body, const Berth& berth, Vec2 robot_velocity, const Mobility& mobility);

  [[nodiscard]] Lanes risk(const Bundle& bundle) const;

 private:
  struct Step {
    float x, y;            // m from the robot, at the end of the step
    float halo_x, halo_y;  // likewise
    float per_halo_area;   // 1/m^2
    float halo_weight, margin_weight, touch_weight;
    float violence;  // 1/m^2: what the squared length of the step adds to a touch's severity
  };

  std::array<Step, rollout_steps + 1> steps_;  // the first only holds the start
  std::size_t first_, last_;                   // the steps in which the robot could come near
  float contact_, per_margin_;
  float overlap_;   // m by which the robot is too near already
  float severity_;  // of the gentlest touch
};

}  // namespace omnipitch::navigation
