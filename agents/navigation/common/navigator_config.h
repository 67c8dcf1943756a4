#pragma once

#include "omnipitch/core/model/world.h"
namespace omnipitch {

/// How a `Navigator` trades time against safety. Every cost is in seconds: the delay that the robot
/// would accept to avoid it. The defaults suit many kinds of scene, so change few.
struct NavigatorConfig {
  /// Room that the robot never gives up, in m: it treats each thing as this much larger.
  struct Padding {
    double obstacle = 0.0;
    double robot = 0.0;
    double wall = 0.0;

    [[nodiscard]] double of(BodyKind kind) const {
      if (kind == BodyKind::Obstacle) return obstacle;
      return kind == BodyKind::Robot ? robot : 0.0;
    }
  };

  /// A band around the hull. Entering it costs more the deeper the robot goes, up to `cost`.
  struct ComfortBand {
    double width;  // m
    double cost;   // s
  };

  /// Where a body could get to by turning, before the robot could react.
  struct ReachZone {
    double least;       // m beyond the hull
    double by_speed;    // m more for each m/s of its speed
    double by_fastest;  // and of the fastest obstacle nearby, since it may be as quick
    double lag;         // s by which the zone trails the body
    double cost_rate;   // s for each second spent at its centre
  };

  struct Costs {
    double body_collision = 15.0;  // s, for touching a body at once
    double wall_collision = 25.0;  // s; more, since a wall never gets out of the way
    /// The weight of the mean time to go during a rollout, beside that at its end. Without it the
    /// robot would put off moving.
    double urgency = 0.7;
    /// In s for each metre of a dodge to the left of other robots. Robots that all prefer one side
    /// agree on how to pass, and a crowd becomes a roundabout.
    double passing_left = 0.7;
    double dodge = 0.005;  // s for any dodge; doubled for a new one, against dithering
    /// The share of their cost that bands and reach zones lose by the end of the horizon.
    double far_discount = 0.9;
  };

  struct Routing {
    double clearance = 0.07;      // m between the hull and a corner, where there is room
    double replan_period = 0.3;   // s, the least
    double give_way_after = 1.0;  // s of stand-off in a single lane before one robot backs out
  };

  Padding padding;
  double contact_tolerance = 0.008;                    // m of gap that already counts as touching
  ComfortBand still_band{.width = 0.06, .cost = 0.1};  // walls, and bodies at rest
  ComfortBand robot_band{.width = 0.08, .cost = 0.2};
  ComfortBand moving_band{.width = 0.18, .cost = 0.8};  // obstacles that move
  ReachZone robot_reach{
      .least = 0.0, .by_speed = 0.22, .by_fastest = 0.0, .lag = 0.1, .cost_rate = 0.3};
  ReachZone obstacle_reach{
      .least = 0.1, .by_speed = 0.13, .by_fastest = 0.23, .lag = 0.27, .cost_rate = 3.6};
  double reach_growth_time = 0.45;  // s ahead at which a reach zone has its full size
  double reach_shift = 0.8;         // share of a robot's reach zone by which it lies to the left
  Costs costs;
  Routing routing;
};

}  // namespace omnipitch
