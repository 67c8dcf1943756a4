#include "omnipitch/agents/planners/common/pose_controller.h"

#include <algorithm>

namespace omnipitch {
namespace {

// A robot that is held back must not wind the integral up.
constexpr double max_integral_speed = 0.1;  // m/s
constexpr double max_integral_turn = 0.5;   // rad/s

}  // namespace

Command PoseController::follow(const BodyState& wanted, const BodyState& actual) {
  const Vec2 miss = wanted.position - actual.position;
  const double turn = wrap_angle(wanted.heading - actual.heading);

  const double step = gains_.integral * dt_;
  correction_.linear = at_most(correction_.linear + miss * step, max_integral_speed);
  correction_.angular =
      std::clamp(correction_.angular + turn * step, -max_integral_turn, max_integral_turn);

  // At a slow tick rate the full gain would overshoot within one tick.
  const double gain = std::min(gains_.proportional, 1.0 / dt_);
  return {.velocity = wanted.velocity + miss * gain + correction_.linear,
          .omega = wanted.omega + turn * gain + correction_.angular};
}

}  // namespace omnipitch
