#include "omnipitch/viewer/field/field.h"

namespace omnipitch::viewer {
namespace {

constexpr double line_width = 0.01;  // m, as in the league
constexpr int carpet_stripes = 12;
constexpr Colour line_colour = mixed(palette::carpet, palette::white, 0.78);

void paint_frame(Painter& painter, Vec2 corner, Vec2 opposite, Colour colour, double width) {
  for (const Vec2 between : {Vec2{corner.x, opposite.y}, Vec2{opposite.x, corner.y}}) {
    painter.axis_line(corner, between, colour, width);
    painter.axis_line(between, opposite, colour, width);
  }
}

/// Lines `spacing` apart through the origin, within the box.
void paint_grid(Painter& painter, const Box& box, double spacing, Colour colour) {
  const Box seen{box.nearest_to(painter.view().low), box.nearest_to(painter.view().high)};
  const auto for_each_line = [&](double low, double high, const auto& paint) {
    const double first = std::ceil(low / spacing);
    for (int i = 0; (first + i) * spacing <= high && !painter.is_over_budget(); ++i)
      paint((first + i) * spacing);
  };
  const double width = painter.points(0.7);
  for_each_line(seen.low.x, seen.high.x, [&](double x) {
    painter.axis_line({x, seen.low.y}, {x, seen.high.y}, colour, width);
  });
  for_each_line(seen.low.y, seen.high.y, [&](double y) {
    painter.axis_line({seen.low.x, y}, {seen.high.x, y}, colour, width);
  });
}

/// For navigation: a dark floor, on which drawings stand out, with a grid in powers of ten.
void paint_plain_floor(Painter& painter, const Pitch& pitch, double spacing) {
  const Box lines{-pitch.corner(), pitch.corner()};
  painter.rectangle(-pitch.outer_corner(), pitch.outer_corner(), palette::floor_margin);
  painter.rectangle(lines.low, lines.high, palette::floor);

  paint_grid(painter, lines, spacing, mixed(palette::floor, palette::white, 0.045));
  paint_grid(painter, lines, 10 * spacing, mixed(palette::floor, palette::white, 0.09));
  paint_frame(painter, lines.low, lines.high, mixed(palette::floor, palette::white, 0.16),
              painter.points(1));
}

/// The goal on the side of the x axis that has the sign of `end`, in its defenders' colour.
void paint_goal_end(Painter& painter, const Pitch& pitch, double end, double width) {
  const double line = end * pitch.length / 2;
  const Colour colour = palette::of(end < 0 ? Team::Blue : Team::Yellow);
  const Vec2 area_corner{line, pitch.defence_width / 2};
  const Vec2 area_opposite{line - end * pitch.defence_depth, -pitch.defence_width / 2};
  painter.rectangle(area_corner, area_opposite, faded(palette::black, 0.08));
  painter.rectangle({line, pitch.goal_width / 2},
                    {end * pitch.outer_corner().x, -pitch.goal_width / 2},
                    faded(palette::black, 0.3));
  painter.rectangle({line, pitch.goal_width / 2},
                    {line + end * pitch.goal_depth, -pitch.goal_width / 2}, faded(colour, 0.3));
  paint_frame(painter, area_corner, area_opposite, line_colour, width);
}

void paint_carpet(Painter& painter, const Pitch& pitch) {
  const Vec2 corner = pitch.corner();
  painter.rectangle(-pitch.outer_corner(), pitch.outer_corner(), palette::carpet_margin);
  const auto edge = [&](int stripe) { return pitch.length * stripe / carpet_stripes - corner.x; };
  for (int stripe = 0; stripe < carpet_stripes; ++stripe) {
    painter.rectangle({edge(stripe), -corner.y}, {edge(stripe + 1), corner.y},
                      stripe % 2 == 0 ? palette::carpet : palette::carpet_stripe);
  }

  const double width = std::max(line_width, painter.points(1.2));
  painter.axis_line({-corner.x, 0.0}, {corner.x, 0.0}, faded(line_colour, 0.22), width);
  for (const double end : {-1.0, 1.0}) paint_goal_end(painter, pitch, end, width);
  paint_frame(painter, -corner, corner, line_colour, width);
  painter.axis_line({0.0, -corner.y}, {0.0, corner.y}, line_colour, width);
  painter.circle({.radius = pitch.centre_circle_radius}, line_colour, width);
}

}  // namespace

double grid_spacing(const Camera& camera) {
  constexpr double smallest_square = 22;  // points
  return std::pow(10.0, std::ceil(std::log10(px(smallest_square) / camera.pixels_per_metre())));
}

void paint_floor(Painter& painter, const Pitch& pitch, double grid) {
  if (has_goals(pitch)) {
    paint_carpet(painter, pitch);
  } else {
    paint_plain_floor(painter, pitch, grid);
  }
}

void paint_walls(Painter& painter, const World& world) {
  const double rim = painter.points(3);
  const Vec2 corner = world.pitch.outer_corner() + Vec2{rim, rim} / 2;
  for (const Wall& wall : world.walls) {
    if (wall.kind == WallKind::Goal) {
      const Colour colour = palette::of(wall.line.from.x < 0 ? Team::Blue : Team::Yellow);
      painter.axis_line(wall.line.from, wall.line.to, colour,
                        std::max(wall.thickness, painter.points(2)));
    } else if (wall.kind == WallKind::Inner) {
      painter.capsule(wall.line, std::max(wall.thickness / 2, painter.points(1.5)), palette::wall);
    }
  }
  paint_frame(painter, -corner, corner, palette::boundary, rim);
}

}  // namespace omnipitch::viewer
