#include "omnipitch/core/math/units.h"

#include <algorithm>
#include <array>
#include <vector>

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

/// A unit that people write in place of `taken_for`.
struct MistakenUnit {
  Unit taken_for;
  std::string_view phrase;  // follows "it may be"
  std::string_view symbol;
  double factor = 1.0;
  bool is_reciprocal = false;

  [[nodiscard]] double convert(double number) const {
    return is_reciprocal ? factor / number : factor * number;
  }
};

constexpr double one_degree = pi / 180;  // rad
constexpr double one_rpm = 2 * pi / 60;  // rad/s

constexpr auto mistaken_units = std::to_array<MistakenUnit>({
    {Unit::Share, "in per cent", "%", 0.01},
    {Unit::Ratio, "upside down", "", 1, /*is_reciprocal=*/true},
    {Unit::Metres, "in millimetres", "mm", 1e-3},
    {Unit::Metres, "in centimetres", "cm", 1e-2},
    {Unit::Seconds, "in milliseconds", "ms", 1e-3},
    {Unit::Kilograms, "in grams", "g", 1e-3},
    {Unit::Radians, "in degrees", "deg", one_degree},
    {Unit::Degrees, "in radians", "", 1 / one_degree},
    {Unit::Hertz, "a period in seconds", "", 1, /*is_reciprocal=*/true},
    {Unit::MetresPerSecond, "in millimetres a second", "mm/s", 1e-3},
    {Unit::MetresPerSecond, "in centimetres a second", "cm/s", 1e-2},
    {Unit::MetresPerSecondSquared, "in millimetres a second squared", "mm/s^2", 1e-3},
    {Unit::MetresPerSecondSquared, "in centimetres a second squared", "cm/s^2", 1e-2},
    {Unit::RadiansPerSecond, "in degrees a second", "deg/s", one_degree},
    {Unit::RadiansPerSecond, "in rpm", "rpm", one_rpm},
    {Unit::RadiansPerSecondSquared, "in degrees a second squared", "deg/s^2", one_degree},
    {Unit::KilogramSquareMetres, "in g m^2", "", 1e-3},
    {Unit::KilogramSquareMetres, "in kg cm^2", "", 1e-4},
    {Unit::KilogramSquareMetres, "in g cm^2", "", 1e-7},
    {Unit::Volts, "in millivolts", "mv", 1e-3},
    {Unit::Ohms, "in milliohms", "", 1e-3},
    {Unit::NewtonMetresPerAmpere, "in mN m/A", "mnm/a", 1e-3},
    {Unit::VoltSecondsPerRadian, "in mV s/rad", "", 1e-3},
    {Unit::VoltSecondsPerRadian, "in V for each 1000 rpm", "", 1e-3 / one_rpm},
    {Unit::VoltSecondsPerRadian, "in rpm/V", "", 1 / one_rpm, /*is_reciprocal=*/true},
});

std::string_view symbol_of(Unit unit) {
  switch (unit) {
    case Unit::None:
    case Unit::Share:
    case Unit::Ratio: return "";
    case Unit::Metres: return "m";
    case Unit::Seconds: return "s";
    case Unit::Kilograms: return "kg";
    case Unit::Radians: return "radians";
    case Unit::Degrees: return "degrees";
    case Unit::Hertz: return "Hz";
    case Unit::Pixels: return "pixels";
    case Unit::PerSecond: return "a second";
    case Unit::PerMetre: return "a metre";
    case Unit::MetresPerSecond: return "m/s";
    case Unit::MetresPerSecondSquared: return "m/s^2";
    case Unit::RadiansPerSecond: return "rad/s";
    case Unit::RadiansPerSecondSquared: return "rad/s^2";
    case Unit::KilogramSquareMetres: return "kg m^2";
    case Unit::Volts: return "V";
    case Unit::Ohms: return "ohm";
    case Unit::NewtonMetresPerAmpere: return "N m/A";
    case Unit::VoltSecondsPerRadian: return "V s/rad";
    case Unit::NewtonMetreSecondsPerRadian: return "N m s/rad";
    case Unit::VoltSecondsPerMetre: return "V s/m";
    case Unit::VoltsPerMetre: return "V/m";
  }
  return "";
}

/// Whether people would write just this number in `unit`, and hardly in another.
bool looks_deliberate(double number, Unit unit) {
  if (unit == Unit::Degrees) return std::fmod(number, 0.5) == 0.0;
  if (unit != Unit::Seconds || number < 1000) return false;
  constexpr double half_hour = 1800.0;  // s
  const bool means_for_ever = number >= 1e5 && std::fmod(std::log10(number), 1.0) == 0.0;
  return means_for_ever || std::fmod(number, half_hour) == 0.0 || std::fmod(number, 100.0) != 0.0;
}

/// Empty for a list that is too long to show.
std::string describe_converted(std::span<const double> numbers) {
  if (numbers.size() > 3) return "";
  std::string text;
  for (const double number : numbers) text += concat(text.empty() ? "" : ", ", to_text(number));
  return concat(", which would be ", numbers.size() == 1 ? text : "[" + text + "]");
}

}  // namespace

std::string with_unit(double value, Unit unit) {
  const std::string_view symbol = symbol_of(unit);
  return concat(to_text(value), symbol.empty() ? "" : " ", symbol);
}

std::string suggest_units(std::span<const double> numbers, Unit unit, const UnitTest& makes_sense) {
  const auto is_meant = [&](double number) { return looks_deliberate(number, unit); };
  if (std::ranges::all_of(numbers, is_meant)) return "";

  std::string suggestion;
  for (const MistakenUnit& other : mistaken_units) {
    if (other.taken_for != unit) continue;
    std::vector<double> converted(numbers.begin(), numbers.end());
    for (double& number : converted) number = other.convert(number);
    if (!makes_sense(converted)) continue;
    suggestion += concat(suggestion.empty() ? "it may be " : ", or ", other.phrase,
                         describe_converted(converted));
  }
  return suggestion;
}

std::optional<double> to_si(double number, std::string_view symbol) {
  std::string wanted = lower_case(symbol);
  if (const std::size_t power = wanted.find("²"); power != std::string::npos) {
    wanted.replace(power, std::string::npos, "^2");
  }
  if (wanted == "°" || wanted.starts_with("degree")) return number * one_degree;
  if (wanted == "min" || wanted.starts_with("minute")) return number * 60;
  if (wanted == "km/h") return number / 3.6;
  for (const char* word : {"rad", "sec", "second", "seconds", "metres", "meters"}) {
    if (wanted == word) return number;
  }
  for (const MistakenUnit& other : mistaken_units) {
    if (wanted == other.symbol) return other.convert(number);
    if (wanted == lower_case(symbol_of(other.taken_for))) return number;
  }
  return std::nullopt;
}

}  // namespace omnipitch
