#pragma once

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// How far vision and radio fall short of the truth. The default is perfect.
struct Realism {
  // Standard deviations
  double ball_noise = 0.0;       // m
  double robot_noise = 0.0;      // m
  double heading_noise = 0.0;    // rad
  double ball_area_noise = 0.0;  // pixels

  double camera_overlap = 0.5;         // m that each camera sees past the edge of its part
  double camera_position_error = 0.0;  // m by which each calibration is off
  double position_offset = 0.0;        // m by which things seem shifted towards their camera's side

  bool occlusion = false;              // robots can hide the ball
  double least_ball_visibility = 0.4;  // share of it that a camera must then see
  double false_balls = 0.0;            // at each robot's front, each second
  double false_ball_distance = 0.0;    // m ahead of its centre; 0 for the light of its ball sensor

  // Probabilities
  double ball_loss = 0.0;
  double robot_loss = 0.0;
  double command_loss = 0.0;
  double response_loss = 0.0;

  double vision_delay = 0.0;     // s from a frame's capture to its sending
  double processing_time = 0.0;  // s between its two timestamps
  double command_delay = 0.0;    // s
};

[[nodiscard]] Quantities<Realism> quantities_of(const Realism&);

/// The simulated camera that has the same faults. It has one noise for all bodies, which is the
/// larger, and loses whole frames as often as `realism` loses a robot.
[[nodiscard]] CameraSpec camera_like(const Realism& realism, double frame_rate);

/// Where a camera takes a part of a robot for the ball. `ahead` is a `false_ball_distance`.
[[nodiscard]] Vec2 false_ball_place(const Body& robot, const BodyState& state, double ahead);

}  // namespace omnipitch
