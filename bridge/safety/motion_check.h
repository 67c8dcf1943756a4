#pragma once

#include <string>

#include "omnipitch/bridge/safety/travel_log.h"
#include "omnipitch/core/dynamics/kinematics.h"

namespace omnipitch::bridge {

/// Compares what a robot was seen to do with what it was told, over the last second.
class MotionCheck {
 public:
  /// `delay` is the known time in s from an order until the wheels follow it.
  MotionCheck(const Wheels& wheels, double delay) : kinematics_(wheels), delay_(delay) {}

  /// For the tick of `dt` seconds that starts at `now`.
  void add_order(const WheelSpeeds& wheels, double now, double dt);
  void add_detection(const Detection& seen, double time);
  /// Forgets all, as the robot could not have obeyed.
  void restart();

  /// Whether a wheel or the turn made under a third, or over three times, of what was ordered.
  [[nodiscard]] bool disagrees() const;

  /// The fault that best explains the motion, for the operator.
  [[nodiscard]] std::string likely_cause() const;

  /// Whether the last quarter of that time went as it was ordered, whatever came before.
  [[nodiscard]] bool obeys_again() const;

  /// Whether `other` moved as this robot was told to.
  [[nodiscard]] bool is_obeyed_by(const MotionCheck& other) const;

  /// The sum of the orders that were compared.
  [[nodiscard]] Twist ordered() const;

  [[nodiscard]] const Detection& last_seen() const { return last_seen_; }

 private:
  /// The share of the ordered motion in the latest `slices` that is left unexplained, were
  /// `faulty(order)` carried out.
  template <class Fault>
  [[nodiscard]] double unexplained(const TravelLog& seen, Fault faulty, int slices) const;
  [[nodiscard]] bool agrees_with_delay(double delay) const;

  Kinematics kinematics_;
  double delay_;
  TravelLog orders_;
  TravelLog seen_;
  Detection last_seen_;
  double seen_at_ = -unlimited;
};

}  // namespace omnipitch::bridge
