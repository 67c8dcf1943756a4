#pragma once

#include <optional>
#include <span>

#include "omnipitch/core/math/zone.h"
#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Where a robot should go, and how. It may change from one tick to the next.
struct MoveRequest {
  /// In m. One that is out of bounds or in a zone stands for the nearest place that is not.
  Vec2 destination;
  /// In m/s. A destination that moves is headed off, and then followed.
  Vec2 destination_velocity;
  /// A body to come up to and stay beside, in place of the destination.
  std::optional<BodyId> target;
  /// In m/s, with which to pass a still destination, to about a fifth; the robot stops beyond it.
  Vec2 arrival_velocity;
  /// In rad. An omni drive turns on the way, and a differential drive once it is there.
  std::optional<double> facing;
  double max_speed = unlimited;  // m/s
  /// The whole hull stays out of these, and leaves by the shortest way if it is inside.
  std::span<const Zone> keep_out;
  bool avoid_ball = true;
  /// Towards other robots: 0 keeps well clear, and 1 accepts gentle contact but still no crash.
  double boldness = 0.0;

  /// In m. A differential drive comes to rest once it is within half of this of the destination.
  double tolerance = 0.05;
};

}  // namespace omnipitch
