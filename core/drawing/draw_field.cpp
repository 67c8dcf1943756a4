#include <algorithm>
#include <cmath>

#include "omnipitch/core/drawing/draw_map.h"
#include "omnipitch/core/drawing/draw_world.h"

namespace omnipitch {
namespace {

constexpr double marking_width = 0.01;  // m, as in the league
constexpr int carpet_stripes = 12;
constexpr int most_grid_lines = 2000;  // along one axis; more than the largest picture has

/// The multiples of `spacing` from `low` to `high`.
std::vector<double> grid_coordinates(double low, double high, double spacing) {
  std::vector<double> coordinates;
  const double first = std::ceil(low / spacing);
  for (int i = 0; i < most_grid_lines && (first + i) * spacing <= high; ++i)
    coordinates.push_back((first + i) * spacing);
  return coordinates;
}

void add_grid(Drawing& drawing, const Box& box, double spacing, Colour colour, double width) {
  for (const double x : grid_coordinates(box.low.x, box.high.x, spacing))
    drawing.axis_line({x, box.low.y}, {x, box.high.y}, colour, width);
  for (const double y : grid_coordinates(box.low.y, box.high.y, spacing))
    drawing.axis_line({box.low.x, y}, {box.high.x, y}, colour, width);
}

/// A floor on which paths stand out, with a fine grid and a coarse one.
void add_gridded_floor(Drawing& drawing, const Box& floor, Colour colour,
                       const DrawOptions& options) {
  drawing.rectangle(floor.low, floor.high, colour);
  const Box seen{floor.nearest_to(options.visible.low), floor.nearest_to(options.visible.high)};
  const double spacing = grid_spacing(options.metres_per_point);
  add_grid(drawing, seen, spacing, mixed(colour, options.theme.grid, 0.045), options.points(0.7));
  add_grid(drawing, seen, 10 * spacing, mixed(colour, options.theme.grid, 0.09),
           options.points(0.7));
}

void add_plain_floor(Drawing& drawing, const Pitch& pitch, const DrawOptions& options) {
  const Box floor{-pitch.corner(), pitch.corner()};
  drawing.rectangle(-pitch.outer_corner(), pitch.outer_corner(), options.theme.floor_margin);
  add_gridded_floor(drawing, floor, options.theme.floor, options);
  drawing.rectangle_outline(floor.low, floor.high,
                            mixed(options.theme.floor, options.theme.grid, 0.16),
                            options.points(1));
}

Colour defender_colour(double x) { return palette::of(x < 0 ? Team::Blue : Team::Yellow); }

/// The defence area and the goal's floor, on the side of the x axis that has the sign of `end`.
void add_goal_end(Drawing& drawing, const Pitch& pitch, double end, Colour marking, double width) {
  const double line = end * pitch.length / 2;
  const double post = pitch.goal_width / 2;
  const Vec2 area_corner{line, pitch.defence_width / 2};
  const Vec2 area_opposite{line - end * pitch.defence_depth, -pitch.defence_width / 2};
  drawing.rectangle(area_corner, area_opposite, faded(palette::black, 0.08));
  drawing.rectangle({line, post}, {end * pitch.outer_corner().x, -post},
                    faded(palette::black, 0.3));
  drawing.rectangle({line, post}, {line + end * pitch.goal_depth, -post},
                    faded(defender_colour(end), 0.3));
  drawing.rectangle_outline(area_corner, area_opposite, marking, width);
}

void add_carpet(Drawing& drawing, const Pitch& pitch, const DrawOptions& options) {
  const Theme& theme = options.theme;
  const Vec2 corner = pitch.corner();
  drawing.rectangle(-pitch.outer_corner(), pitch.outer_corner(), theme.carpet_margin);
  const auto edge = [&](int stripe) { return pitch.length * stripe / carpet_stripes - corner.x; };
  for (int stripe = 0; stripe < carpet_stripes; ++stripe) {
    drawing.rectangle({edge(stripe), -corner.y}, {edge(stripe + 1), corner.y},
                      stripe % 2 == 0 ? theme.carpet : theme.carpet_stripe);
  }

  const double width = std::max(marking_width, options.points(1.2));
  drawing.axis_line({-corner.x, 0.0}, {corner.x, 0.0}, faded(theme.marking, 0.22), width);
  for (const double end : {-1.0, 1.0}) add_goal_end(drawing, pitch, end, theme.marking, width);
  drawing.rectangle_outline(-corner, corner, theme.marking, width);
  drawing.axis_line({0.0, -corner.y}, {0.0, corner.y}, theme.marking, width);
  drawing.circle({.radius = pitch.centre_circle_radius}, theme.marking, width);
}

void add_wall_shapes(Drawing& drawing, const World& world, const DrawOptions& options) {
  for (const Wall& wall : world.walls) {
    switch (wall.kind) {
      case WallKind::Inner:
        drawing.capsule(wall.line, std::max(wall.thickness / 2, options.points(1.5)),
                        options.theme.wall);
        break;
      case WallKind::Goal:
        drawing.axis_line(wall.line.from, wall.line.to, defender_colour(wall.line.from.x),
                          std::max(wall.thickness, options.points(2)));
        break;
      case WallKind::Boundary: break;  // drawn below as one outline, just outside the field
      case WallKind::Map: return;      // these come last, and the map's cells show them
    }
  }
  if (world.map) return;
  const double width = options.points(3);
  const Vec2 corner = world.pitch.outer_corner() + Vec2{width, width} / 2;
  drawing.rectangle_outline(-corner, corner, options.theme.boundary, width);
}

}  // namespace

double grid_spacing(double metres_per_point) {
  constexpr double smallest_square = 22;  // points
  return std::pow(10.0, std::ceil(std::log10(smallest_square * metres_per_point)));
}

Drawing draw_field(const World& world, const DrawOptions& options) {
  Drawing drawing;
  if (world.map) {
    add_gridded_floor(drawing, {world.bounds().low, world.bounds().high}, options.theme.free,
                      options);
    add_map_shapes(drawing, world, options);
  } else if (has_goals(world.pitch)) {
    add_carpet(drawing, world.pitch, options);
  } else {
    add_plain_floor(drawing, world.pitch, options);
  }
  add_wall_shapes(drawing, world, options);
  return drawing;
}

}  // namespace omnipitch
