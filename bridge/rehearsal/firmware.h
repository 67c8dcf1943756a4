#pragma once

#include "omnipitch/bridge/links/frames.h"

namespace omnipitch::bridge {

/// A robot's end of a protocol, as its firmware behaves, watchdog or none.
class Firmware {
 public:
  virtual ~Firmware() = default;

  /// Obeys each whole message in `in`, removes it, and appends any answer to `out`.
  /// Call it every tick. `senses` are what its sensors read now.
  virtual void run(Bytes& in, const Report& senses, double now, Bytes& out) = 0;

  /// What its motors are doing.
  [[nodiscard]] const Order& order() const { return doing; }

 protected:
  Order doing;
};

[[nodiscard]] std::unique_ptr<Firmware> emulate_firmware(const LinkConfig& config);

}  // namespace omnipitch::bridge
