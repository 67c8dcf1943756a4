#pragma once

#include <optional>

#include "omnipitch/core/model/robot_spec.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// A robot that gets nowhere.
struct Stall {
  Vec2 place;          // m
  double since = 0.0;  // s
};

/// Notices when a robot stands, shakes or circles in one place. It gets somewhere as long as it is
/// now and then further from an anchor than before, however slowly. The anchor follows it in steps.
class StallDetector {
 public:
  /// Call as the robot sets out.
  void restart(Vec2 position, double time);

  /// Call each tick.
  void update(const RobotSpec& spec, Vec2 position, double time) {
    const Vec2 offset = position - anchor_;
    if (dot(offset, offset) > square(record_)) note_gain(spec, position, time);
  }

  /// Nothing unless the robot is stuck, or is back where it was last stuck, as after a dodge.
  [[nodiscard]] std::optional<Stall> stall(const RobotSpec& spec, Vec2 position, double time) const;

  void persist(Archive& archive) { archive(anchor_, record_, since_, last_stall_); }

 private:
  void note_gain(const RobotSpec& spec, Vec2 position, double time);

  Vec2 anchor_;
  double record_ = 0.0;  // m from the anchor that it has to exceed
  double since_ = 0.0;   // s, when it last did
  std::optional<Stall> last_stall_;
};

}  // namespace omnipitch
