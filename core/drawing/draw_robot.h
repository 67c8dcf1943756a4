#pragma once

#include "omnipitch/core/drawing/draw_world.h"

namespace omnipitch {

/// Bodies with a smaller radius, in points, are plain discs.
inline constexpr double least_detailed_radius = 4.0;

/// A body that is in view.
struct DrawnBody {
  BodyId id = 0;
  Disc disc;             // with the radius that it is drawn at
  double heading = 0.0;  // rad
  Colour colour;
};

/// Empty for a round robot, and for one whose model is missing.
[[nodiscard]] std::span<const Vec2> footprint_of(const World& world, BodyId robot);

/// A part of `draw_bodies`. The larger the robot is in the picture, the more detail it gets.
void add_robot_shapes(Drawing& drawing, const World& world, const DrawnBody& robot,
                      const DrawOptions& options);

}  // namespace omnipitch
