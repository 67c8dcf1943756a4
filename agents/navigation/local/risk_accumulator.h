#pragma once

#include "omnipitch/agents/navigation/local/rollout.h"

namespace omnipitch::navigation {

/// How much a touch counts in each step of a rollout. What is far ahead can still be put right.
inline constexpr std::array<double, rollout_steps> touch_weights{1.0, 0.9, 0.75, 0.6,  0.45,
                                                                 0.3, 0.2, 0.12, 0.07, 0.04};

/// Sums up, step by step, the risk that four paths run from coming near one thing.
class RiskAccumulator {
 public:
  /// A robot that is too near already, by `overlap` metres, is charged only for getting nearer.
  explicit RiskAccumulator(Lanes overlap) : excused_(overlap) {}

  /// Only the closest approach counts. `nearness` is 0 at the margin's outer edge, 1 at its inner.
  void approach(Lanes nearness, float weight) {
    worst_approach_ = max(worst_approach_, share(nearness) * share(nearness) * weight);
  }

  /// The first touch counts in full however briefly it lasts, or charging through would pay.
  void touch(Lanes gap, Lanes weight) {
    worst_touch_ = max(worst_touch_, share((-gap - excused_) * (1 / onset)) * weight);
    lingering_ += share(-gap * (1 / deep)) * weight;
  }

  [[nodiscard]] Lanes risk() const {
    return worst_approach_ + worst_touch_ + lingering_ * lingering_share;
  }

 private:
  static constexpr float onset = 0.01F;           // m of overlap over which the cost sets in
  static constexpr float deep = 0.1F;             // m of overlap beyond which all are alike
  static constexpr float lingering_share = 0.2F;  // makes getting clear soon worth while

  Lanes excused_;
  Lanes worst_approach_{};
  Lanes worst_touch_{};
  Lanes lingering_{};
};

}  // namespace omnipitch::navigation
