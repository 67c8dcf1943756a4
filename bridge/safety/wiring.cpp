#include "omnipitch/bridge/safety/wiring.h"

#include <cmath>

#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

std::string wheel_name(std::size_t wheel, std::size_t count) {
  if (count == 2) return wheel == 0 ? "the left wheel" : "the right wheel";
  return concat("wheel ", wheel + 1);
}

Order Wiring::to_outputs(Order order) const {
  const WheelSpeeds wanted = order.wheels;
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    const double speed = wanted[wheel] * gains[wheel];
    order.wheels[outputs[wheel]] = speed == 0.0 ? 0.0 : speed + std::copysign(dead_band, speed);
  }
  return order;
}

Telemetry Wiring::to_wheels(Telemetry telemetry) const {
  const WheelSpeeds read = telemetry.wheels;
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel)
    telemetry.wheels[wheel] = read[outputs[wheel]] * std::copysign(1.0, gains[wheel]);
  return telemetry;
}

}  // namespace omnipitch::bridge
