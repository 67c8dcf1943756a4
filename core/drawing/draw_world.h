#pragma once

#include <span>

#include "omnipitch/core/drawing/drawing.h"
#include "omnipitch/core/drawing/palette.h"
#include "omnipitch/core/math/box.h"
#include "omnipitch/core/model/observation.h"

// What a world looks like, for the viewer, the SVG plots and Python's pictures alike.
// A picture is `draw_field` with `draw_bodies` over it; a program's own marks may go in between.
// Any numbers are safe, but those that are not finite reach the shapes.
namespace omnipitch {

/// The picture that the shapes are for. Line widths and the level of detail follow from its scale.
struct DrawOptions {
  double metres_per_point = 0.01;  // a point is a pixel, except on a high-density screen
  Box visible{{-unlimited, -unlimited}, {unlimited, unlimited}};  // m; the rest may be left out
  Theme theme = dark_theme;
  std::span<const Colour> body_colours;  // by body; without an entry, `body_colour`

  /// The length in m that looks `count` points long.
  [[nodiscard]] double points(double count) const { return count * metres_per_point; }
  [[nodiscard]] Colour colour_of(const World& world, BodyId id) const;
};

/// What never moves: the floor, its markings, the map and the walls. It can be painted once and
/// kept, for as long as the options stay the same.
[[nodiscard]] Drawing draw_field(const World& world, const DrawOptions& options);

/// What moves: obstacles, robots and the ball. Bodies that are not present are left out.
[[nodiscard]] Drawing draw_bodies(const World& world, const Snapshot& snapshot,
                                  const DrawOptions& options);

/// The mark of a place that a body should reach.
[[nodiscard]] Drawing draw_goal_mark(const Disc& mark, Colour colour, const DrawOptions& options);

/// The mark of the task's goal, which it must have. It shows the heading that the body should
/// arrive with, and tolerances that are not the default.
[[nodiscard]] Drawing draw_goal(const Body& body, const Task& task, Colour colour,
                                const DrawOptions& options);

/// Where the beams of each lidar end, or only those of one robot. They are cast anew from the
/// scene, without noise.
[[nodiscard]] Drawing draw_scans(const World& world, const Scene& scene, const DrawOptions& options,
                                 std::optional<BodyId> only = std::nullopt);
[[nodiscard]] bool has_lidar(const World& world, BodyId id);

/// With goals the floor is a carpet; without, it is plain and has a grid.
[[nodiscard]] inline bool has_goals(const Pitch& pitch) { return pitch.goal_width > 0.0; }
/// The metres between the grid's lines: a power of ten.
[[nodiscard]] double grid_spacing(double metres_per_point);

[[nodiscard]] Colour body_colour(const World& world, BodyId id);
/// In m. Bodies are drawn to scale, unless they would then be too small to see.
[[nodiscard]] double drawn_radius(const Body& body, double metres_per_point);
/// In m, of a goal mark that the body just fits into.
[[nodiscard]] double goal_mark_radius(const Body& body, double metres_per_point);
/// How many times larger the ball is drawn at `height` m above the floor.
[[nodiscard]] double ball_magnification(double height);

}  // namespace omnipitch
