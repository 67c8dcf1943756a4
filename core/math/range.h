#pragma once

#include <string>

namespace omnipitch {

/// The numbers that a setting accepts.
struct Range {
  double low = -1e6;
  double high = 1e6;  // `unlimited` also accepts infinity itself
  bool excludes_low = false;

  [[nodiscard]] bool contains(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }
  /// "a number from 0 to 1"
  [[nodiscard]] std::string describe() const;
};

[[nodiscard]] constexpr Range positive(double high) {
  return {.low = 0.0, .high = high, .excludes_low = true};
}

}  // namespace omnipitch
