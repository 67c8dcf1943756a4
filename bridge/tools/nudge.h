#pragma once

#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/bridge/hardware.h"
#include "omnipitch/bridge/vision/tracker.h"

// The check before a first run.
namespace omnipitch::bridge {

struct NudgeResult {
  std::string findings;          // whole lines, for the operator
  std::optional<Wiring> wiring;  // nothing where the robot must be mended first
};

/// Runs each motor output alone, slowly forwards and back, and measures what the camera sees of it.
/// It sends raw orders: the file's [wiring] has no say.
class Nudger {
 public:
  /// Keeps `config` and `hardware`. `wait` is called in each tick, to keep to real time, and may
  /// throw.
  Nudger(const BridgeConfig& config, Hardware& hardware, std::function<void()> wait);

  [[nodiscard]] NudgeResult check(std::size_t robot);

 private:
  struct Pulse;
  struct Response;

  /// Returns whether a new picture came. Every other robot is told to stop.
  bool tick(std::size_t robot, const Order& order);
  void await_readiness(std::size_t robot);
  [[nodiscard]] Pulse pulse(std::size_t robot, std::size_t output, double speed);
  [[nodiscard]] Response measure(std::size_t robot, std::size_t output);

  const BridgeConfig& config_;
  Hardware& hardware_;
  std::function<void()> wait_;
  Tracker tracker_;
};

/// The name of the robot's table in a bridge file, and its body.
[[nodiscard]] std::string wiring_table_name(const std::string& robot);
[[nodiscard]] std::string wiring_table(const Wiring& wiring);

}  // namespace omnipitch::bridge
