#pragma once

#include <memory>
#include <span>

#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/physics/motor_drive.h"

namespace omnipitch {

/// The drives of all robots.
class Drives {
 public:
  Drives(const World& world, const Scene& start);

  /// Moves each robot for one tick, as if nothing were in its way. `commands` is by body.
  void advance(std::span<const Command> commands, Scene& scene);

  /// Call for a body that has been placed.
  void restart(BodyId id, const BodyState& state);

  /// What the robot's encoders read.
  [[nodiscard]] WheelSpeeds rim_speeds(BodyId robot, const BodyState& state) const;

  void prefetch() const { prefetch_items(fleets_); }
  void persist(Archive& archive) { archive(motors_); }

 private:
  /// The robots of one model.
  struct Fleet {
    DriveModel model;
    bool is_plain_omni = false;  // without motors
    std::vector<BodyId> robots;
  };

  const World& world_;
  std::vector<Fleet> fleets_;                        // by model
  std::vector<std::unique_ptr<MotorDrive>> motors_;  // by body; null without motors
};

}  // namespace omnipitch
