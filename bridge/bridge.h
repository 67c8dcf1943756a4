#pragma once

#include "omnipitch/bridge/hardware.h"
#include "omnipitch/bridge/robot_bindings.h"
#include "omnipitch/core/model/hardware_control.h"

namespace omnipitch::bridge {

class BridgeField;

/// Gives each run its floor: a real one is the same every time, and an emulated one is new.
using FloorSource = std::function<std::shared_ptr<Floor>(const Cast&, const World&,
                                                         const Scene& start, std::uint64_t seed)>;

/// A scenario's way to a floor. Robots start disarmed, unless the floor is emulated.
class Bridge final : public HardwareControl {
 public:
  Bridge(Cast cast, FloorSource floor_for, Notes notes);

  [[nodiscard]] bool is_real() const override {
    return cast_.config.camera.kind != CameraKind::Emulated;
  }
  [[nodiscard]] std::unique_ptr<Field> make_field(const World& world, const Scene& start,
                                                  std::uint64_t seed) override;
  [[nodiscard]] Arming arming() const override { return arming_; }
  void set_arming(Arming arming) override;
  void idle() override;
  [[nodiscard]] std::vector<NewGoal> take_goals() override;

 private:
  Cast cast_;
  FloorSource floor_for_;
  Notes notes_;
  Arming arming_;
  bool is_armed_;
  const World* world_ = nullptr;
  BridgeField* field_ = nullptr;  // of the current run, which owns it
  std::vector<Vec2> goals_;       // by mark: as the run has them
};

}  // namespace omnipitch::bridge
