#pragma once

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch::soccer {

using navigation::Mobility;

/// Where and when a robot can first have the ball.
struct Rendezvous {
  Vec2 point;               // m
  double time = unlimited;  // s from now
  bool reachable = false;   // if not, the ball leaves the field or comes to rest out of bounds
};

/// A robot of either team, as it is now.
struct Robot : BodyState {
  BodyId id = 0;
  double radius = 0.0;  // m
  double reach = 0.0;   // m from its centre to the centre of a ball at its front
  bool is_keeper = false;
  Mobility mobility{};
  Rendezvous rendezvous;  // worked out afresh 20 times a second
};

/// Where the robot would come to rest if it braked now.
[[nodiscard]] Vec2 stopping_point(const Robot& robot);

/// About how long the robot needs to come to rest at `point`, in s, with nothing in its way.
[[nodiscard]] double time_to_arrive(const Robot& robot, Vec2 point);

/// The same, to come within `range` metres of `point` at any speed.
[[nodiscard]] double time_to_touch(const Robot& robot, Vec2 point, double range);

}  // namespace omnipitch::soccer
