#pragma once

#include "omnipitch/bridge/vision/markers/marker.h"

namespace omnipitch::bridge {

inline constexpr std::uint32_t butterfly_count = 16;

/// The Small Size League's pattern: a disc in the team's colour, and four "wings" in pink or green.
/// The number is below `butterfly_count`.
[[nodiscard]] Marker butterfly_marker(LeagueId id);

/// Finds each pattern of the team, and reads its number.
[[nodiscard]] Marker any_butterfly_marker(Team team);

}  // namespace omnipitch::bridge
