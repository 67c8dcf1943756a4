#include "omnipitch/physics/traction.h"

#include <algorithm>
#include <utility>

namespace omnipitch {
namespace {

// The wheels barely disturb each other, and each cycle starts from the last one's answer.
constexpr int slip_passes = 3;

double weighted_sum(const WheelSpeeds& weights, const WheelSpeeds& values) {
  static_assert(max_wheels == 4);
  return (weights[0] * values[0] + weights[1] * values[1]) +
         (weights[2] * values[2] + weights[3] * values[3]);
}

/// Gauss-Jordan elimination in place. A positive definite matrix needs no pivoting.
std::array<WheelSpeeds, max_wheels> inverse(std::array<WheelSpeeds, max_wheels> matrix) {
  for (std::size_t pivot = 0; pivot < max_wheels; ++pivot) {
    const double scale = 1.0 / std::exchange(matrix[pivot][pivot], 1.0);
    for (double& value : matrix[pivot]) value *= scale;
    for (std::size_t row = 0; row < max_wheels; ++row) {
      if (row == pivot) continue;
      const double factor = std::exchange(matrix[row][pivot], 0.0);
      for (std::size_t column = 0; column < max_wheels; ++column) {
        matrix[row][column] -= factor * matrix[pivot][column];
      }
    }
  }
  return matrix;
}

}  // namespace

// A robot with three wheels gets a fourth with a Jacobian row of zeros, which never slips.
Traction::Traction(const RobotSpec& spec, double rim_yield, double cycle)
    : kinematics_(spec.wheels), rim_yield_(rim_yield), most_impulse_(wheel_grip(spec) * cycle) {
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    const Twist& row = kinematics_.row(wheel);
    body_yield_[wheel] = {row.linear / spec.mass, row.angular / spec.inertia};
    yield_[wheel] = kinematics_.rim_speeds(body_yield_[wheel]);
    yield_[wheel][wheel] += rim_yield;
  }
  mass_ = inverse(yield_);
}

void Traction::grip(WheelSpeeds& rim_speeds, Twist& body) {
  WheelSpeeds slips;
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    slips[wheel] = rim_speeds[wheel] - kinematics_.rim_speed(wheel, body);
  }

  WheelSpeeds needed;
  bool holds = true;
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    needed[wheel] = weighted_sum(mass_[wheel], slips);
    holds = holds && std::abs(needed[wheel]) <= most_impulse_;
  }
  impulses_ = holds ? needed : limited_impulses(slips);

  Twist change;
  for (std::size_t wheel = 0; wheel < max_wheels; ++wheel) {
    change.linear += body_yield_[wheel].linear * impulses_[wheel];
    change.angular += body_yield_[wheel].angular * impulses_[wheel];
    rim_speeds[wheel] -= rim_yield_ * impulses_[wheel];
  }
  body = {body.linear + change.linear, body.angular + change.angular};
}

/// Projected Gauss-Seidel: each wheel in turn does what it can about the slip that is left to it.
WheelSpeeds Traction::limited_impulses(const WheelSpeeds& slips) const {
  WheelSpeeds impulses = impulses_;
  for (int pass = 0; pass < slip_passes; ++pass) {
    for (std::size_t wheel = 0; wheel < kinematics_.wheel_count(); ++wheel) {
      const double left = slips[wheel] - weighted_sum(yield_[wheel], impulses);
      impulses[wheel] =
          std::clamp(impulses[wheel] + left / yield_[wheel][wheel], -most_impulse_, most_impulse_);
    }
  }
  return impulses;
}

}  // namespace omnipitch
