#pragma once

#include <memory>

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/bridge/links/bytes.h"

namespace omnipitch::bridge {

inline constexpr std::size_t max_sonars = 4;

/// What a robot is told. The default is "stop".
struct Order {
  WheelSpeeds wheels{};     // m/s at the rim
  double kick_speed = 0.0;  // m/s
  double kick_angle = 0.0;  // rad
  double dribbler = 0.0;    // 0 to 1

  friend bool operator==(const Order&, const Order&) = default;
};

struct SonarReading {
  double range = unlimited;  // m; unlimited where nothing echoed
  double time = -unlimited;  // s
};

/// What a robot has reported, and when.
struct Telemetry {
  double received_at = -unlimited;  // s, of its last good answer
  WheelSpeeds wheels{};             // m/s at the rim
  double wheels_at = -unlimited;    // s
  std::array<SonarReading, max_sonars> sonars{};
  bool ball_sensor = false;
};

/// One conversation with a robot. It only makes and reads bytes, and is told the time.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// When the next `encode` is due, in s. A stop does not wait for it.
  [[nodiscard]] virtual double due() const = 0;

  /// Appends the order, and whatever it wants to ask.
  virtual void encode(const Order& order, double now, Bytes& out) = 0;

  /// Removes each whole answer, and any rubbish, from the front of `in`.
  virtual void decode(Bytes& in, double now, Telemetry& telemetry) = 0;
};

[[nodiscard]] std::unique_ptr<Protocol> make_frame_protocol();
[[nodiscard]] std::unique_ptr<Protocol> make_nxt_protocol(const NxtConfig& config);
[[nodiscard]] std::unique_ptr<Protocol> make_ros_arduino_protocol(double ticks_per_metre);

}  // namespace omnipitch::bridge
