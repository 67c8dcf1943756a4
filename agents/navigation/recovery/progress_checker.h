#pragma once

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch::navigation {

/// Notices when a robot gets no nearer. Its margins shrink meanwhile, so that caution alone never
/// stops it for good.
class ProgressChecker {
 public:
  /// Call each tick, with the metres of route that are `left` to `destination`.
  void update(double time, Vec2 destination, double left, double top_speed);

  /// The route has become longer by so many metres, through no fault of the robot's.
  void allow_for(double detour) {
    record_ += detour;
    setback_ += detour;
  }

  /// In s, since the robot last got nearer than ever.
  [[nodiscard]] double stalled_for() const { return time_ - record_time_; }

  /// Whether the robot has been held up lately.
  [[nodiscard]] bool was_held_up() const { return time_ < held_up_until_; }

  /// From 1 down to nearly 0.
  [[nodiscard]] double caution() const;

  void persist(Archive& archive) {
    archive(destination_, time_, record_, record_time_, setback_, stall_debt_, held_up_until_);
  }

 private:
  Vec2 destination_;
  double time_ = 0.0;           // s
  double record_ = unlimited;   // m: the least that has been left
  double record_time_ = 0.0;    // s
  double setback_ = 0.0;        // m: the most that has been left since the last relief
  double stall_debt_ = 0.0;     // s stalled, less some for each stretch of progress
  double held_up_until_ = 0.0;  // s
};

}  // namespace omnipitch::navigation
