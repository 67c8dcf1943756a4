#pragma once

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/links/protocol.h"
#include "omnipitch/core/model/field.h"

namespace omnipitch::bridge {

/// All that the bridge can do to the world outside: look at pictures, and talk to robots.
/// `robot` is an index in `BridgeConfig::robots`, and times are on the floor's own clock.
class Hardware {
 public:
  virtual ~Hardware() = default;

  [[nodiscard]] virtual double now() const = 0;

  /// The orders of a tick are complete. An emulated floor now lets that tick pass.
  virtual void end_tick() = 0;

  /// The newest, if it was not taken before. It lasts until the next call.
  [[nodiscard]] virtual const Picture* take_picture() = 0;

  virtual void send(std::size_t robot, const Order& order) = 0;
  [[nodiscard]] virtual Telemetry telemetry(std::size_t robot) const = 0;

  /// Has a hand move the body. False where there is none, and a person must be asked.
  [[nodiscard]] virtual bool place(const Placement& placement) = 0;
};

}  // namespace omnipitch::bridge
