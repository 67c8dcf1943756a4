#include "omnipitch/core/math/range.h"

#include <algorithm>

#include "omnipitch/core/text.h"

namespace omnipitch {

std::string Range::describe() const {
  const std::string start = excludes_low ? "a number above " : "a number from ";
  if (high == unlimited) return start + with_unit(low, unit) + ", or inf";
  return start + to_text(low) + (excludes_low ? " and up to " : " to ") + with_unit(high, unit);
}

std::string Range::suggest_unit(std::span<const double> numbers) const {
  const auto is_usual = [&](std::span<const double> parts) {
    double size = 0.0;
    for (const double part : parts) size = std::max(size, std::abs(part));
    return std::ranges::all_of(parts, [&](double part) { return contains(part); }) &&
           (size == 0.0 || size == unlimited || (size >= usual_low && size <= usual_high));
  };
  return is_usual(numbers) ? "" : suggest_units(numbers, unit, is_usual);
}

}  // namespace omnipitch
