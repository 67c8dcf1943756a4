#pragma once

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Estimates a velocity by passing positions through s / (tau s + 1). A plain difference of camera
/// frames would be too noisy.
class LowPassVelocity {
 public:
  /// `time_constant` is tau, in s.
  explicit LowPassVelocity(double time_constant) : time_constant_(time_constant) {}

  /// Takes in the position at `time`. A frame that it has had already changes nothing.
  void update(Vec2 position, double time) {
    const double elapsed = time - time_;
    if (elapsed <= 0.0) return;
    // Exact for steady motion between frames, however many were lost. The first frame gives 0.
    const Vec2 difference = (position - position_) / elapsed;
    velocity_ += (difference - velocity_) * -std::expm1(-elapsed / time_constant_);
    position_ = position;
    time_ = time;
  }

  /// Starts afresh with the next frame.
  void forget() { time_ = -unlimited; }

  [[nodiscard]] Vec2 velocity() const { return velocity_; }

  void persist(Archive& archive) { archive(time_, position_, velocity_); }

 private:
  double time_constant_;
  double time_ = -unlimited;
  Vec2 position_;
  Vec2 velocity_;
};

}  // namespace omnipitch
