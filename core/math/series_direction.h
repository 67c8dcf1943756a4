#pragma once

#include <array>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// `direction(angle)` to within 1e-15, for an angle of up to 1000 rad. It has no call and no
/// branch, so a loop around it can use vector instructions.
[[nodiscard]] inline Vec2 series_direction(double angle) {
  const auto rounded = [](double value) {
    constexpr double no_fraction = 0x1.8p52;  // a double of this size has none
    return (value + no_fraction) - no_fraction;
  };
  // The first part of pi is short enough for its multiples to be exact.
  constexpr double pi_head = 0x1.921fb544p1;
  constexpr double pi_tail = 0x1.0b4611a626331p-33;
  const double half_turns = rounded(angle * (1 / pi));
  const double rest = (angle - half_turns * pi_head) - half_turns * pi_tail;
  const double sign = half_turns == 2 * rounded(half_turns / 2) ? 1.0 : -1.0;

  // Taylor's series, summed from the smallest term.
  constexpr std::size_t terms = 11;
  constexpr auto inverse_factorials = [] {
    std::array<double, 2 * terms> inverse{1.0};
    for (std::size_t n = 1; n < inverse.size(); ++n) {
      inverse[n] = inverse[n - 1] / static_cast<double>(n);
    }
    return inverse;
  }();
  double cosine = 0.0;
  double sine = 0.0;
#pragma GCC unroll 11
  for (std::size_t term = 1; term <= terms; ++term) {
    cosine = inverse_factorials[2 * (terms - term)] - cosine * square(rest);
    sine = inverse_factorials[2 * (terms - term) + 1] - sine * square(rest);
  }
  return {sign * cosine, sign * sine * rest};
}

}  // namespace omnipitch
