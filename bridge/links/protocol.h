#pragma once

#include <array>
#include <functional>
#include <memory>

#include "omnipitch/bridge/links/bytes.h"
#include "omnipitch/core/model/robot_spec.h"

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

/// The server's end of a protocol, for one connection. It only makes and reads bytes: it has no
/// port and no clock.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// When the next `encode` is due, in s. A stop does not wait for it.
  [[nodiscard]] virtual double due() const = 0;

  /// Appends the order, and any request for sensor readings.
  virtual void encode(const Order& order, double now, Bytes& out) = 0;

  /// Removes each whole reply, and any rubbish, from the front of `in`. It must set
  /// `telemetry.received_at` for a valid reply: a robot that does not reply is only told to stop.
  virtual void decode(Bytes& in, double now, Telemetry& telemetry) = 0;
};

/// What a robot's own sensors read.
struct SensorReport {
  WheelSpeeds wheels{};  // m/s at the rim
  std::array<double, max_sonars> sonars{unlimited, unlimited, unlimited, unlimited};  // m
  bool ball_sensor = false;
};

/// The robot's end of a protocol, for rehearsals. It behaves as the real firmware does, with or
/// without a watchdog.
class FirmwareEmulator {
 public:
  virtual ~FirmwareEmulator() = default;

  /// Obeys each whole message in `in`, removes it, and appends any answer to `out`.
  /// Call it every tick. `sensors` are the present readings.
  virtual void run(Bytes& in, const SensorReport& sensors, double now, Bytes& out) = 0;

  /// What its motors are doing.
  [[nodiscard]] const Order& order() const { return current_order; }

 protected:
  Order current_order;
};

/// Makes either end of a protocol, with one robot's settings.
struct ProtocolFactory {
  std::function<std::unique_ptr<Protocol>()> make_protocol;
  std::function<std::unique_ptr<FirmwareEmulator>()> make_emulator;  // empty where there is none
};

}  // namespace omnipitch::bridge
