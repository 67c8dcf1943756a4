#pragma once

#include "omnipitch/bridge/ball_locator.h"
#include "omnipitch/bridge/hardware.h"
#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/bridge/safety/drive_controller.h"
#include "omnipitch/bridge/safety/freeze_detector.h"
#include "omnipitch/bridge/safety/watchdog.h"
#include "omnipitch/core/model/neighbours.h"

namespace omnipitch::bridge {

/// A Field of real robots: commands go out as orders, and states come from pictures.
class BridgeField final : public Field {
 public:
  /// Keeps `world`, `bindings` and `armed`.
  BridgeField(const World& world, const Scene& start, const RobotBindings& bindings,
              std::shared_ptr<Hardware> hardware, std::uint64_t seed, const bool& armed,
              Notifier notify);

  [[nodiscard]] const Snapshot& snapshot() const override { return now_; }
  /// Unlike the snapshot, which the referee judges by, it has a guess for a hidden ball.
  [[nodiscard]] const Scene& sensed() const override { return sensed_; }
  void read_onboard(BodyId robot, Onboard& readings) const override;
  void step(std::span<const Command> commands, std::span<const ObstacleMove> obstacles) override;
  void place(const Placement& placement) override;

  /// Tells every robot to stop, and updates the snapshot, without a tick.
  void stop_all();

  /// Lets the robots move again that the watchdog holds.
  void release_all();

  /// Where the latest picture shows that goal mark.
  [[nodiscard]] std::optional<Vec2> mark(std::size_t index) const;

 private:
  struct Robot {
    DriveController controller;
    Watchdog watchdog;
    Telemetry telemetry;
    bool benched = false;
    double placed_at = -unlimited;                  // s, when a rehearsal last moved it
    StopReason reported_reason = StopReason::None;  // what the operator was last told
    double reported_at = -unlimited;
  };

  [[nodiscard]] std::optional<std::size_t> robot_of(BodyId id) const;
  [[nodiscard]] Command command_for(std::size_t robot, std::span<const Command> commands,
                                    std::span<const ObstacleMove> obstacles) const;
  [[nodiscard]] StopReason stop_reason_for(std::size_t robot, double now) const;
  void set_benched(std::size_t robot, bool benched);
  void drive(std::size_t robot, const Command& command, StopReason stop_reason, double now);
  void report_stop(std::size_t robot, double now);
  void watch(std::size_t robot, double now);
  void report_fault(std::size_t robot);
  void sense();
  void publish(double now);
  [[nodiscard]] const RobotBinding* find_ball_holder(double now) const;
  void request_placement(const Placement& placement);

  const World& world_;
  const RobotBindings& bindings_;
  std::shared_ptr<Hardware> hardware_;
  std::uint64_t seed_;
  const bool& armed_;
  Notifier notify_;
  Tracker tracker_;  // the robots, then the ball, then the marks
  BallLocator ball_;
  std::vector<Robot> robots_;
  std::vector<std::string> requests_;  // by body: what a person was last asked to do with it
  std::vector<bool> is_physical_;      // by body: whether it can block a robot
  FreezeDetector freeze_;
  Snapshot now_;
  Scene sensed_;
  Neighbours neighbours_;
};

}  // namespace omnipitch::bridge
