#pragma once

#include "omnipitch/bridge/links/frames.h"

namespace omnipitch::bridge {

/// A robot's end of a protocol, as its firmware behaves, watchdog or none.
class FirmwareEmulator {
 public:
  virtual ~FirmwareEmulator() = default;

  /// Obeys each whole message in `in`, removes it, and appends any answer to `out`.
  /// Call it every tick. `sensors` are what its sensors read now.
  virtual void run(Bytes& in, const SensorReport& sensors, double now, Bytes& out) = 0;

  /// What its motors are doing.
  [[nodiscard]] const Order& order() const { return current_order; }

 protected:
  Order current_order;
};

[[nodiscard]] std::unique_ptr<FirmwareEmulator> emulate_firmware(const LinkConfig& config);

}  // namespace omnipitch::bridge
