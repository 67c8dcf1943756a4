#pragma once

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/core/model/field.h"

namespace omnipitch::bridge {

/// The camera and the robots, real or emulated.
/// `robot` is an index in `BridgeConfig::robots`, and times are on the clock of `now`.
class Hardware {
 public:
  virtual ~Hardware() = default;

  [[nodiscard]] virtual double now() const = 0;

  /// The orders of a tick are complete. Emulated hardware now lets that tick pass.
  virtual void end_tick() = 0;

  /// The newest, if it was not taken before. It lasts until the next call.
  [[nodiscard]] virtual const Picture* take_picture() = 0;

  virtual void send(std::size_t robot, const Order& order) = 0;
  [[nodiscard]] virtual Telemetry telemetry(std::size_t robot) const = 0;

  /// Whether the program was suspended since the last call.
  [[nodiscard]] virtual bool was_suspended() { return false; }

  /// Moves the body there. False for real hardware, where a person must be asked.
  [[nodiscard]] virtual bool place(const Placement& placement) = 0;
};

}  // namespace omnipitch::bridge
