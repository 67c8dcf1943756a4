#pragma once

#include "omnipitch/core/model/observation.h"

namespace omnipitch {

/// All that is told to the agent of a robot that sees only by lidar: a world with that robot alone,
/// as body 0, on a floor that says nothing of the real one.
class LidarView {
 public:
  /// `start` is where the robot stands, and `task` its first.
  LidarView(const World& real, BodyId robot, Vec2 start, const Task& task);
  LidarView(const LidarView&) = delete;
  LidarView& operator=(const LidarView&) = delete;

  [[nodiscard]] const World& world() const { return world_; }

  /// The robot's part of `all`. It is valid until the next call.
  [[nodiscard]] Observation narrow(const Observation& all);

 private:
  BodyId robot_;  // in the real world
  World world_;
  Scene scene_;
  Neighbours neighbours_;
  MatchState match_;
};

}  // namespace omnipitch
