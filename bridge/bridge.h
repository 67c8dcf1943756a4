#pragma once

#include "omnipitch/bridge/hardware.h"
#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/core/model/hardware_control.h"

namespace omnipitch::bridge {

class BridgeField;

/// Gives each run its hardware: real hardware is the same every time, and emulated hardware is new.
using HardwareFactory = std::function<std::shared_ptr<Hardware>(
    const RobotBindings&, const World&, const Scene& start, std::uint64_t seed)>;

/// Connects a scenario to hardware. Robots start disarmed, unless they are emulated.
class Bridge final : public HardwareControl {
 public:
  Bridge(RobotBindings bindings, HardwareFactory make_hardware, Notifier notify);

  [[nodiscard]] bool is_real() const override {
    return !bindings_.config.vision.camera.is_emulated;
  }
  [[nodiscard]] std::unique_ptr<Field> make_field(const World& world, const Scene& start,
                                                  std::uint64_t seed) override;
  [[nodiscard]] Arming arming() const override { return arming_; }
  void set_arming(Arming arming) override;
  void idle() override;
  [[nodiscard]] std::vector<NewGoal> take_goals() override;

 private:
  RobotBindings bindings_;
  HardwareFactory make_hardware_;
  Notifier notify_;
  Arming arming_;
  bool is_armed_;
  const World* world_ = nullptr;
  BridgeField* field_ = nullptr;  // of the current run, which owns it
  std::vector<Vec2> goals_;       // by mark: as the run has them
};

}  // namespace omnipitch::bridge
