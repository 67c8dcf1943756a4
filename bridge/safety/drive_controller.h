#pragma once

#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/bridge/safety/limits.h"
#include "omnipitch/bridge/safety/stop_reason.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/model/field.h"

namespace omnipitch::bridge {

/// Turns one robot's commands into orders for its wheels, within its limits and the camera's view.
class DriveController {
 public:
  /// Keeps `track`, whose filter gets each order as a control input, and `camera_model`.
  /// `delay` is the known time in s from an order until the wheels follow it.
  DriveController(const RobotSpec& model, const SafetyConfig& safety, double delay, Track& track,
                  const CameraModel& camera_model);

  /// For the tick of `dt` seconds that starts at `now`. `state` is the robot's best known.
  [[nodiscard]] Order drive(const Command& command, const BodyState& state, StopReason stop_reason,
                            double now, double dt);

  /// It did not move as it was told to, so the next order starts from rest.
  void assume_rest() { expected_ = {.heading = expected_.heading}; }

  /// The reason that applied in the last `drive`.
  [[nodiscard]] StopReason stop_reason() const { return stop_reason_; }

 private:
  [[nodiscard]] bool runs_out_of_view(const BodyState& state, Vec2 velocity) const;
  [[nodiscard]] Order order_for(const Command& command, const BodyState& next, double dt) const;

  RobotSpec model_;
  DriveModel drive_model_;
  double edge_margin_;
  double reaction_time_;  // s from deciding to stop until the wheels brake
  Track& track_;
  const CameraModel& camera_model_;
  BodyState expected_;  // what the orders so far should have made of its velocity
  StopReason stop_reason_ = StopReason::NotArmed;
};

}  // namespace omnipitch::bridge
