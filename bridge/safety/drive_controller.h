#pragma once

#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/model/field.h"

namespace omnipitch::bridge {

/// Why a robot is told to stop, whatever its agent wants.
enum class Halt : std::uint8_t { None, NotArmed, Benched, Stalled, Unseen, Silent, Crowded, Edge };

/// For the operator; empty where there is nothing to tell.
[[nodiscard]] std::string_view describe(Halt halt);

/// The command that keeps a physical obstacle with its script.
[[nodiscard]] Command follow_script(const RobotSpec& model, const BodyState& state,
                                    const ObstacleMove& move);

/// Turns one robot's commands into orders for its wheels, within its limits and the camera's view.
class Driver {
 public:
  /// Keeps `track`, to which it announces what it orders, and `optics`.
  Driver(const RobotSpec& model, const SafetyConfig& safety, Track& track, const Optics& optics);

  /// For the tick of `dt` seconds that starts at `now`. `state` is the robot's best known.
  [[nodiscard]] Order drive(const Command& command, const BodyState& state, Halt halt, double now,
                            double dt);

  /// The halt that applied in the last `drive`.
  [[nodiscard]] Halt halt() const { return halt_; }

 private:
  [[nodiscard]] bool runs_out_of_view(const BodyState& state, Vec2 velocity) const;
  [[nodiscard]] Order order_for(const Command& command, const BodyState& next, double dt) const;

  RobotSpec model_;
  DriveModel drive_model_;
  double edge_margin_;
  Track& track_;
  const Optics& optics_;
  BodyState expected_;  // what the orders so far should have made of its velocity
  Halt halt_ = Halt::NotArmed;
};

}  // namespace omnipitch::bridge
