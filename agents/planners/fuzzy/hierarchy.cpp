#include "omnipitch/agents/planners/fuzzy/hierarchy.h"

#include <algorithm>
#include <cmath>

namespace omnipitch {
namespace {

// clang-format off

/// One side's threat: -1 is none and 1 high.
constexpr RuleBase threat_rules{{{
    // closing  steady  opening
    {   1.0,     0.8,    0.2},  // near
    {   0.2,    -0.6,   -1.0},  // medium
    {  -1.0,    -1.0,   -1.0},  // far
}}};

/// The turn away from the threats; left is positive.
constexpr RuleBase avoidance_rules{{{
    // right: none  some  high
    {          0.0,  0.4,  1.0},  // left: none
    {         -0.4,  0.0,  0.6},  //       some
    {         -1.0, -0.6,  0.0},  //       high
}}};

/// The share of the turn towards the goal that is kept, by what lies ahead and on that side.
constexpr RuleBase goal_turn_rules{{{
    // threat: none  some  high
    {           0.0,  0.0,  0.0},  // front: near
    {           0.5,  0.0,  0.0},  //        medium
    {           1.0,  0.1,  0.0},  //        far
}}};

/// The turn towards the escape side, by what lies ahead and on that side.
constexpr RuleBase blockage_rules{{{
    // threat: none  some  high
    {           1.0,  1.4,  2.0},  // front: near
    {           0.7,  0.6,  0.6},  //        medium
    {           0.0,  0.0,  0.0},  //        far
}}};

/// The left wheel's speed. The right wheel's rules are the mirror image.
constexpr RuleBase wheel_rules{{{
    // turn: right  none  left
    {         1.0,   0.0, -1.0},  // front: near
    {         1.0,   0.6, -0.5},  //        medium
    {         1.0,   1.0, -0.4},  //        far
}}};

/// The turn towards a wall that is being followed.
constexpr RuleBase wall_rules{{{
    // closing  steady  opening
    {  -0.6,    -0.3,    0.0},  // near
    {  -0.3,     0.0,    0.4},  // medium
    {   0.3,     0.6,    0.7},  // far
}}};

// clang-format on

std::array<double, 3> memberships(double input) {
  const double value = std::clamp(input, -1.0, 1.0);
  return {std::max(0.0, -value), 1.0 - std::abs(value), std::max(0.0, value)};
}

}  // namespace

double RuleBase::infer(double first, double second) const {
  const std::array rows = memberships(first);
  const std::array columns = memberships(second);
  double mean = 0.0;  // the weights add up to 1
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < columns.size(); ++column)
      mean += rows[row] * columns[column] * singletons[row][column];
  }
  return mean;
}

WheelShares infer_wheels(const FuzzyInputs& inputs) {
  const double left = threat_rules.infer(inputs.left.range, inputs.left.change);
  const double right = threat_rules.infer(inputs.right.range, inputs.right.change);
  const auto threat_towards = [&](double turn) { return turn > 0.0 ? left : right; };

  const double turn =
      avoidance_rules.infer(left, right) +
      inputs.goal_turn * goal_turn_rules.infer(inputs.front, threat_towards(inputs.goal_turn)) +
      inputs.escape_side * blockage_rules.infer(inputs.front, threat_towards(inputs.escape_side));

  return {.left = wheel_rules.infer(inputs.front, turn),
          .right = wheel_rules.infer(inputs.front, -turn)};
}

double infer_wall_turn(const SideReading& wall) {
  return wall_rules.infer(wall.range, wall.change);
}

}  // namespace omnipitch
