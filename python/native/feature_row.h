#pragma once

#include <algorithm>

#include "omnipitch/core/math/series_direction.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// Writes one robot's features one after the other, in the robot's own frame.
class FeatureRow {
 public:
  static constexpr double per_speed = 1 / 3.0;  // s/m
  static constexpr double per_turn_rate = 0.1;  // s/rad
  static constexpr double horizon =
      1.0;  // m of gap, beyond which a wall or an obstacle is not felt

  // How many numbers each kind takes.
  static constexpr std::size_t motion_size = 3;  // velocity, rate of turn
  static constexpr std::size_t place_size = 3;   // direction, distance
  static constexpr std::size_t hazard_size = 3;  // direction times nearness, nearness
  static constexpr std::size_t velocity_size = 2;

  /// Starts with the robot's own motion. Lengths are multiplied by `per_metre`.
  FeatureRow(float* out, const BodyState& robot, double per_metre)
      : next_(out),
        origin_(robot.position),
        forward_(series_direction(robot.heading)),
        per_metre_(per_metre) {
    put_velocity(robot.velocity);
    put(robot.omega * per_turn_rate);
  }

  [[nodiscard]] Vec2 origin() const { return origin_; }
  [[nodiscard]] Vec2 forward() const { return forward_; }
  [[nodiscard]] double per_metre() const { return per_metre_; }

  void put(double value) { *next_++ = static_cast<float>(value); }
  void put(Vec2 vector) {
    put(vector.x);
    put(vector.y);
  }
  void put_flag(bool flag) { *next_++ = flag ? 1.0F : 0.0F; }
  void put_velocity(Vec2 velocity) { put(to_frame(velocity, forward_) * per_speed); }

  void put_place(Vec2 place) {
    const double range = distance(origin_, place);
    put(to_frame(place - origin_, forward_) * (range > 1e-12 ? 1 / range : 0.0));
    put(range * per_metre_);
  }

  void put_hazard(Vec2 place, double gap) {
    const double nearness = std::clamp(1.0 - gap / horizon, 0.0, 1.0);
    put(unit(to_frame(place - origin_, forward_), Vec2{}) * nearness);
    put(nearness);
  }

  /// Passes over that many, which stay 0 unless the caller fills them.
  float* skip(std::size_t count) {
    next_ += count;
    return next_ - count;
  }

 private:
  float* next_;
  Vec2 origin_;   // m
  Vec2 forward_;  // unit vector
  double per_metre_;
};

}  // namespace omnipitch
