#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace omnipitch {

/// The unit of a setting. Each knows the other units that people take it to have.
enum class Unit : std::uint8_t {
  None,
  Share,  // from 0 to 1, such as a probability
  Ratio,  // which may be written upside down
  Metres,
  Seconds,
  Kilograms,
  Radians,
  Degrees,
  Hertz,
  Pixels,
  PerSecond,
  PerMetre,
  MetresPerSecond,
  MetresPerSecondSquared,
  RadiansPerSecond,
  RadiansPerSecondSquared,
  KilogramSquareMetres,
  Volts,
  Ohms,
  NewtonMetresPerAmpere,
  VoltSecondsPerRadian,
  NewtonMetreSecondsPerRadian,
  VoltSecondsPerMetre,
  VoltsPerMetre,
};

/// "0.3 m/s"
[[nodiscard]] std::string with_unit(double value, Unit unit);

/// Whether numbers make sense once they are converted.
using UnitTest = std::function<bool(std::span<const double> converted)>;

/// "it may be in millimetres, which would be [3, 1.5]". It names each unit that is mistaken for
/// `unit`, and from which the numbers convert to some that pass the test. Empty if there is none.
[[nodiscard]] std::string suggest_units(std::span<const double> numbers, Unit unit,
                                        const UnitTest& makes_sense);

/// The value in SI units of `number` followed by a symbol such as "mm". Nothing for a symbol that
/// is unknown here.
[[nodiscard]] std::optional<double> to_si(double number, std::string_view symbol);

}  // namespace omnipitch
