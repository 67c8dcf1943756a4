#pragma once

#include "omnipitch/core/files/table.h"

// Telling a wrong unit from the size of other things.
namespace omnipitch {

inline constexpr Range any_number{.low = -unlimited, .high = unlimited};
/// Of robots and obstacles.
inline constexpr Range travel_speeds = speed_range.usually(0, 25);

/// Warns where the number or the [x, y] at `key` is above `most`, and another unit would bring it
/// below. `range` is the key's own.
void doubt_above(const Table& table, std::string_view key, const Range& range, double most);

/// Warns where the time at `key` lies after the run's `duration`, or else looks like milliseconds.
void doubt_time(const Table& table, std::string_view key, std::optional<double> duration);

/// The likely reason why these points lie outside the world, after a semicolon. Or else empty.
[[nodiscard]] std::string explain_outside(std::span<const Vec2> points, const World& world);

/// "outside the walls, which stand at ..." or "off the map, which ..."
[[nodiscard]] std::string describe_outside(const World& world);

/// "[3, 1.5]"
[[nodiscard]] std::string describe_point(Vec2 point);

[[nodiscard]] inline double shorter_side(const Bounds& area) {
  return std::min(area.size().x, area.size().y);
}
[[nodiscard]] inline double longer_side(const Bounds& area) {
  return std::max(area.size().x, area.size().y);
}

}  // namespace omnipitch
