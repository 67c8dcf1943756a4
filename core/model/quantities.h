#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>

#include "omnipitch/core/model/catalog.h"

// The values that each number of a world may take. Files, league packets and logs all go by these,
// and the physics stays finite within them.
namespace omnipitch {

inline constexpr std::uint32_t max_bodies = 20'000;
inline constexpr std::size_t max_walls = 100'000;  // besides the boundary, the goals and a map
inline constexpr std::size_t max_footprint_corners = 32;
inline constexpr std::size_t max_map_cells = 100'000'000;
inline constexpr std::size_t max_map_edges = 2'000'000;  // in its outline
inline constexpr double shortest_wall = 1e-3;            // m

[[nodiscard]] constexpr Range between(double low, double high, Unit unit) {
  return {.low = low, .high = high, .unit = unit};
}

inline constexpr Range map_resolutions = between(shortest_wall, 100, Unit::Metres).usually(0, 4);
inline constexpr Range share_range = between(0, 1, Unit::Share);
inline constexpr Range bounce_range = between(0, 0.95, Unit::Share);  // a ball must come to rest
inline constexpr Range tick_rates = between(10, 2000, Unit::Hertz);
inline constexpr Range coordinate_range = between(-10'000, 10'000, Unit::Metres);
inline constexpr Range speed_range = between(-100, 100, Unit::MetresPerSecond);
inline constexpr Range heading_range = Range{}.in(Unit::Radians).usually(0, 2 * pi + 0.02);

/// One number in an `Owner`. Its name is also its key in a file.
template <class Owner>
struct Quantity {
  const char* name;
  double Owner::* member;
  Range range;
};

template <class Owner>
using Quantities = std::span<const Quantity<Owner>>;

// Only the argument's type counts.
[[nodiscard]] Quantities<Pitch> quantities_of(const Pitch&);
[[nodiscard]] Quantities<Wall> quantities_of(const Wall&);
[[nodiscard]] Quantities<Body> quantities_of(const Body&);
[[nodiscard]] Quantities<BallSpec> quantities_of(const BallSpec&);
[[nodiscard]] Quantities<CameraSpec> quantities_of(const CameraSpec&);
[[nodiscard]] Quantities<RobotSpec> quantities_of(const RobotSpec&);
[[nodiscard]] Quantities<Limits> quantities_of(const Limits&);
[[nodiscard]] Quantities<Wheels> quantities_of(const Wheels&);
[[nodiscard]] Quantities<Motors> quantities_of(const Motors&);
[[nodiscard]] Quantities<Kicker> quantities_of(const Kicker&);

/// Such as `range_of(&BallSpec::mass)`.
template <class Owner>
[[nodiscard]] Range range_of(double Owner::* member) {
  return std::ranges::find(quantities_of(Owner{}), member, &Quantity<Owner>::member)->range;
}

/// Where the flat front of a robot of that radius can be, in m from its centre.
[[nodiscard]] constexpr Range face_distances(double radius) {
  return between(radius / 2, 0.99 * radius, Unit::Metres);
}

/// Whether omni wheels at these angles are 5 degrees apart. Wheels in one place leave a direction
/// in which the robot cannot drive.
[[nodiscard]] bool are_apart(std::span<const double> wheel_angles);

}  // namespace omnipitch
