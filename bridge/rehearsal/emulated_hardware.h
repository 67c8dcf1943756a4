#pragma once

#include <deque>

#include "omnipitch/bridge/hardware.h"
#include "omnipitch/bridge/links/link.h"
#include "omnipitch/bridge/rehearsal/pseudo_terminal.h"
#include "omnipitch/bridge/rehearsal/renderer.h"
#include "omnipitch/bridge/robot_bindings.h"

namespace omnipitch::bridge {

/// Hardware in software, on simulated time. The real links write to pseudo-terminals, emulated
/// firmware reads them and drives a simulated Field, and that is drawn into pictures.
class EmulatedHardware final : public Hardware {
 public:
  /// Keeps `bindings`. Throws `InputError` where a robot starts outside the view.
  EmulatedHardware(const RobotBindings& bindings, const World& world, const Scene& start,
                   std::uint64_t seed, const FieldFactory& simulate, const Notifier& notify);

  [[nodiscard]] double now() const override { return truth().scene.time; }
  void end_tick() override;
  [[nodiscard]] const Picture* take_picture() override;
  void send(std::size_t robot, const Order& order) override;
  [[nodiscard]] Telemetry telemetry(std::size_t robot) const override;
  [[nodiscard]] bool place(const Placement& placement) override;

  // For judging a rehearsal. The bridge, which sees a `Hardware`, cannot reach them.
  [[nodiscard]] const Snapshot& truth() const { return field_->snapshot(); }
  /// The bytes that reached the robot in the last tick.
  [[nodiscard]] ByteSpan received_by(std::size_t robot) const { return robots_[robot]->received; }

 private:
  struct Robot {
    Robot(const RobotConfig& config, const Notifier& notify);

    PseudoTerminal line;
    Link link;
    std::unique_ptr<FirmwareEmulator> firmware;
    Order order;
    double given_at = -unlimited;
    Bytes received;
    Bytes unread;
    Bytes answer;
    WheelSpeeds wheel_gains{};
    std::vector<Order> delayed;  // a ring, by tick: what the motors have yet to follow
  };
  struct Exposure {
    double time = 0.0;
    std::vector<RenderBody> bodies;
  };

  [[nodiscard]] bool has_mishap(MishapKind kind, const std::string& robot = {}) const;
  [[nodiscard]] std::size_t reached_by_link_of(std::size_t robot) const;
  [[nodiscard]] WheelSpeeds miswired(WheelSpeeds speeds, BodyId id) const;
  [[nodiscard]] SensorReport read_sensors_of(BodyId id);
  void exchange_messages(std::size_t robot);
  void expose(double time);

  const RobotBindings& bindings_;
  World world_;  // where physical obstacles are robots, and virtual ones are absent
  std::unique_ptr<Field> field_;
  std::vector<std::unique_ptr<Robot>> robots_;  // null without a link
  std::vector<Command> commands_;
  Onboard onboard_;
  Renderer renderer_;
  std::deque<Exposure> in_transit_;  // oldest first
  std::uint64_t exposures_ = 0;
  Picture picture_;
};

}  // namespace omnipitch::bridge
