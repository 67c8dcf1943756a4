#pragma once

#include "omnipitch/bridge/safety/motion_check.h"
#include "omnipitch/core/model/command.h"

namespace omnipitch::bridge {

/// Acts on one robot's `MotionCheck`: a robot that pushes against something backs off, and any
/// other that disobeys is held until the operator releases it.
class Watchdog {
 public:
  enum class Verdict : std::uint8_t { None, BacksOff, Faulty };

  Watchdog(const Wheels& wheels, double delay) : check_(wheels, delay) {}

  [[nodiscard]] MotionCheck& check() { return check_; }
  [[nodiscard]] const MotionCheck& check() const { return check_; }

  /// Call after each detection. `touching` counts the robots, walls and other things that are near
  /// enough to block it. Returns what has just been decided.
  [[nodiscard]] Verdict update(int touching, double now);

  /// What the robot is to do in place of its agent's command, while it backs off.
  [[nodiscard]] std::optional<Command> override_at(double now) const;

  [[nodiscard]] bool is_holding() const { return is_holding_; }
  /// For the operator, after `Faulty`.
  [[nodiscard]] const std::string& cause() const { return cause_; }

  /// The robot could not have obeyed, for a reason that is known. Any backing off ends.
  void excuse();

  void hold() { is_holding_ = true; }
  void release();

 private:
  [[nodiscard]] Verdict end_backing_off(int touching);

  MotionCheck check_;
  bool is_holding_ = false;
  std::string cause_;
  double agreed_at_ = -unlimited;     // s
  double touched_at_ = -unlimited;    // s
  std::optional<double> blocked_at_;  // s; set while it backs off
  Detection blocked_pose_;
  Command retreat_;
  int failed_retreats_ = 0;  // in a row
};

}  // namespace omnipitch::bridge
