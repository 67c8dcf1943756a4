#pragma once

#include <array>
#include <string>

#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {

/// How a robot's motor outputs really drive its wheels. `omnipitch nudge` measures it.
struct Wiring {
  std::array<std::size_t, max_wheels> outputs{0, 1, 2, 3};  // by wheel: the one that drives it
  WheelSpeeds gains{1.0, 1.0, 1.0, 1.0};  // by wheel: a factor on its speed; negative if reversed
  double dead_band = 0.0;                 // m/s that an output needs before its wheel turns
  double delay = 0.0;                     // s from an order until the wheels follow it
  std::size_t wheel_count = 0;            // that the file's lists have; 0 without any

  /// What to send, for the wheels to turn as in `order`.
  [[nodiscard]] Order to_outputs(Order order) const;

  /// The robot's own wheel readings, by wheel and with the right signs.
  [[nodiscard]] Telemetry to_wheels(Telemetry telemetry) const;
};

/// "the left wheel", or "wheel 3" among omni wheels.
[[nodiscard]] std::string wheel_name(std::size_t wheel, std::size_t count);

}  // namespace omnipitch::bridge
