#pragma once

#include "omnipitch/bridge/vision/image/plane_view.h"

// The Small Size League's pattern: a disc in the team's colour, and four in pink or green.
namespace omnipitch::bridge {

inline constexpr std::uint32_t butterfly_count = 16;
inline constexpr double butterfly_centre_radius = 0.025;  // m
inline constexpr double butterfly_wing_radius = 0.02;     // m

/// In m, with x forward and y left: front left, rear left, rear right, front right.
inline constexpr std::array<Vec2, 4> butterfly_wings{
    {{0.035, 0.054772}, {-0.054772, 0.035}, {-0.054772, -0.035}, {0.035, -0.054772}}};

[[nodiscard]] constexpr ColourId centre_colour(Team team) {
  return team == Team::Blue ? colour::Blue : colour::Yellow;
}

/// In the order of `butterfly_wings`.
[[nodiscard]] std::array<ColourId, 4> wing_colours(std::uint32_t number);

/// The pose of `top`, if `centre` is its middle disc.
[[nodiscard]] std::optional<Detection> measure_butterfly(const PlaneView& view,
                                                         const Butterfly& top, const Blob& centre,
                                                         std::span<const Blob> blobs);

}  // namespace omnipitch::bridge
