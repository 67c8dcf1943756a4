#include "omnipitch/viewer/field/field.h"

namespace omnipitch::viewer {
namespace {

constexpr double line_width = 0.01;  // m, as in the league
constexpr int carpet_stripes = 12;
constexpr Colour line_colour = mixed(palette::carpet, palette::white, 0.78);

void paint_frame(Pen& pen, Vec2 corner, Vec2 opposite, Colour colour, double width) {
  for (const Vec2 between : {Vec2{corner.x, opposite.y}, Vec2{opposite.x, corner.y}}) {
    pen.rule(corner, between, colour, width);
    pen.rule(between, opposite, colour, width);
  }
}

/// Lines `spacing` apart through the origin, within the box.
void paint_grid(Pen& pen, const Box& box, double spacing, Colour colour) {
  const Box seen{box.nearest_to(pen.view().low), box.nearest_to(pen.view().high)};
  const auto for_each_line = [&](double low, double high, const auto& paint) {
    const double first = std::ceil(low / spacing);
    for (int i = 0; (first + i) * spacing <= high && !pen.is_dry(); ++i)
      paint((first + i) * spacing);
  };
  const double width = pen.points(0.7);
  for_each_line(seen.low.x, seen.high.x,
                [&](double x) { pen.rule({x, seen.low.y}, {x, seen.high.y}, colour, width); });
  for_each_line(seen.low.y, seen.high.y,
                [&](double y) { pen.rule({seen.low.x, y}, {seen.high.x, y}, colour, width); });
}

/// For navigation: a dark floor, on which drawings stand out, with a grid in powers of ten.
void paint_plain_floor(Pen& pen, const Pitch& pitch, double spacing) {
  const Box lines{-pitch.corner(), pitch.corner()};
  pen.rectangle(-pitch.outer_corner(), pitch.outer_corner(), palette::floor_margin);
  pen.rectangle(lines.low, lines.high, palette::floor);

  paint_grid(pen, lines, spacing, mixed(palette::floor, palette::white, 0.045));
  paint_grid(pen, lines, 10 * spacing, mixed(palette::floor, palette::white, 0.09));
  paint_frame(pen, lines.low, lines.high, mixed(palette::floor, palette::white, 0.16),
              pen.points(1));
}

/// The goal on the side of the x axis that has the sign of `end`, in its defenders' colour.
void paint_goal_end(Pen& pen, const Pitch& pitch, double end, double width) {
  const double line = end * pitch.length / 2;
  const Colour colour = palette::of(end < 0 ? Team::Blue : Team::Yellow);
  const Vec2 area_corner{line, pitch.defence_width / 2};
  const Vec2 area_opposite{line - end * pitch.defence_depth, -pitch.defence_width / 2};
  pen.rectangle(area_corner, area_opposite, faded(palette::black, 0.08));
  pen.rectangle({line, pitch.goal_width / 2}, {end * pitch.outer_corner().x, -pitch.goal_width / 2},
                faded(palette::black, 0.3));
  pen.rectangle({line, pitch.goal_width / 2},
                {line + end * pitch.goal_depth, -pitch.goal_width / 2}, faded(colour, 0.3));
  paint_frame(pen, area_corner, area_opposite, line_colour, width);
}

void paint_carpet(Pen& pen, const Pitch& pitch) {
  const Vec2 corner = pitch.corner();
  pen.rectangle(-pitch.outer_corner(), pitch.outer_corner(), palette::carpet_margin);
  const auto edge = [&](int stripe) { return pitch.length * stripe / carpet_stripes - corner.x; };
  for (int stripe = 0; stripe < carpet_stripes; ++stripe) {
    pen.rectangle({edge(stripe), -corner.y}, {edge(stripe + 1), corner.y},
                  stripe % 2 == 0 ? palette::carpet : palette::carpet_stripe);
  }

  const double width = std::max(line_width, pen.points(1.2));
  pen.rule({-corner.x, 0.0}, {corner.x, 0.0}, faded(line_colour, 0.22), width);
  for (const double end : {-1.0, 1.0}) paint_goal_end(pen, pitch, end, width);
  paint_frame(pen, -corner, corner, line_colour, width);
  pen.rule({0.0, -corner.y}, {0.0, corner.y}, line_colour, width);
  pen.circle({.radius = pitch.centre_circle_radius}, line_colour, width);
}

}  // namespace

double grid_spacing(const Camera& camera) {
  constexpr double smallest_square = 22;  // points
  return std::pow(10.0, std::ceil(std::log10(px(smallest_square) / camera.pixels_per_metre())));
}

void paint_floor(Pen& pen, const Pitch& pitch, double grid) {
  if (has_goals(pitch)) {
    paint_carpet(pen, pitch);
  } else {
    paint_plain_floor(pen, pitch, grid);
  }
}

void paint_walls(Pen& pen, const World& world) {
  const double rim = pen.points(3);
  const Vec2 corner = world.pitch.outer_corner() + Vec2{rim, rim} / 2;
  for (const Wall& wall : world.walls) {
    if (wall.kind == WallKind::Goal) {
      const Colour colour = palette::of(wall.line.from.x < 0 ? Team::Blue : Team::Yellow);
      pen.rule(wall.line.from, wall.line.to, colour, std::max(wall.thickness, pen.points(2)));
    } else if (wall.kind == WallKind::Inner) {
      pen.capsule(wall.line, std::max(wall.thickness / 2, pen.points(1.5)), palette::wall);
    }
  }
  paint_frame(pen, -corner, corner, palette::boundary, rim);
}

}  // namespace omnipitch::viewer
