#pragma once

#include <array>

namespace omnipitch {

/// Nine fuzzy rules on two inputs. Each input has three triangular sets, which peak at -1, 0 and 1,
/// and each rule's output is a singleton.
struct RuleBase {
  std::array<std::array<double, 3>, 3> singletons;  // by the first input's set, then the second's

  /// Product inference and the weighted mean. An input beyond -1 or 1 belongs to the outer set.
  [[nodiscard]] double infer(double first, double second) const;
};

/// One side sonar, scaled.
struct SideReading {
  double range = 1.0;   // -1 is near and 1 far
  double change = 0.0;  // -1 is closing and 1 opening
};

/// The inputs of the hierarchy, each scaled to run from -1 to 1.
struct FuzzyInputs {
  SideReading left;
  SideReading right;
  double front = 1.0;        // -1 is near and 1 far
  double goal_turn = 0.0;    // the turn that it would make in the open: 1 is hard left
  double escape_side = 1.0;  // the side to turn to when the front is blocked: 1 is left
};

/// Wheel speeds as shares of the most, positive forwards.
struct WheelShares {
  double left = 0.0;
  double right = 0.0;
};

/// Three levels of small rule bases: each side's threat, then a turn, then the wheels.
[[nodiscard]] WheelShares infer_wheels(const FuzzyInputs& inputs);

/// How hard to turn towards a wall in order to follow it, from -1 to 1.
[[nodiscard]] double infer_wall_turn(const SideReading& wall);

}  // namespace omnipitch
