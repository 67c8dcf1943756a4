#pragma once

#include <optional>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// The Small Size League's golf ball on carpet.
struct BallSpec {
  double radius = 0.0215;            // m
  double mass = 0.046;               // kg
  double sliding_decel = 3.0;        // m/s^2, > 0
  double rolling_decel = 0.26;       // m/s^2, > 0; higher on thick carpet
  double rolling_ratio = 0.64;       // it slides down to this share of its speed, then rolls
  double restitution = 0.6;          // on robots, obstacles and walls
  double bounce = 0.5;               // share of vertical speed kept on landing, < 1
  double first_bounce_carry = 0.75;  // share of horizontal speed kept on the first landing
  double later_bounce_carry = 0.95;  // and on each later one
  double rolling_drag = 0.0;  // 1/m; it rolls against `rolling_decel` plus this times speed squared
  std::optional<double> later_bounce;  // in place of `bounce` after the first landing
  double bounce_scatter = 0.0;         // rad, standard deviation of the turn at a landing
  double goal_restitution = 0.1;       // on a goal's walls and crossbar
  double slow_speed = 0.0;             // m/s; a slower ball rebounds from a body with...
  double slow_restitution = 0.6;       // ...this, in place of `restitution`
  double slip_loss = 0.0;              // share of its speed along a surface lost in a rebound
};

/// What a ball has beyond its place and velocity in the plane.
struct BallMotion {
  double height = 0.0;      // m from the floor to its underside
  double climb = 0.0;       // m/s upwards
  double roll_speed = 0.0;  // m/s; it slides while it is faster than this
  bool bounced = false;     // it has landed since it was last kicked
};

struct Ball {
  Vec2 position;  // m
  Vec2 velocity;  // m/s
  BallMotion motion;
};

}  // namespace omnipitch
