#pragma once

#include <string>

#include "omnipitch/core/math/units.h"
#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// The numbers that a setting accepts.
struct Range {
  double low = -1e6;
  double high = 1e6;  // `unlimited` also accepts infinity itself
  bool excludes_low = false;
  Unit unit = Unit::None;
  // A size outside these may come from another unit. Zero and infinity never do.
  double usual_low = 0.0;
  double usual_high = unlimited;

  [[nodiscard]] bool contains(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }

  [[nodiscard]] constexpr Range in(Unit its_unit) const {
    Range range = *this;
    range.unit = its_unit;
    return range;
  }
  [[nodiscard]] constexpr Range usually(double least, double most) const {
    Range range = *this;
    range.usual_low = least;
    range.usual_high = most;
    return range;
  }

  /// "a number from 0 to 1 m"
  [[nodiscard]] std::string describe() const;

  /// For a number, or the parts of a vector, that is unusual or not accepted: the other units in
  /// which it would be usual. Otherwise empty.
  [[nodiscard]] std::string suggest_unit(std::span<const double> numbers) const;
};

[[nodiscard]] constexpr Range positive(double high) {
  return {.low = 0.0, .high = high, .excludes_low = true};
}

}  // namespace omnipitch
