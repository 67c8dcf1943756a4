#include "omnipitch/core/drawing/drawing.h"

#include <utility>

namespace omnipitch {
namespace {

std::vector<Vec2> rectangle_corners(Vec2 corner, Vec2 opposite) {
  return {corner, {opposite.x, corner.y}, opposite, {corner.x, opposite.y}};
}

}  // namespace

void Drawing::path(std::vector<Vec2> points, Colour colour, double width) {
  shapes.push_back(
      {.shape = {.kind = ShapeKind::Path, .colour = colour, .points = std::move(points)},
       .style = {.width = width}});
}

void Drawing::capsule(const Segment& segment, double radius, Colour colour) {
  path({segment.from, segment.to}, colour, 2 * radius);
  shapes.back().style.round_ends = true;
}

void Drawing::axis_line(Vec2 from, Vec2 to, Colour colour, double width) {
  path({from, to}, colour, width);
  shapes.back().style.is_axis_aligned = true;
}

void Drawing::rectangle_outline(Vec2 corner, Vec2 opposite, Colour colour, double width) {
  std::vector<Vec2> points = rectangle_corners(corner, opposite);
  points.push_back(corner);
  path(std::move(points), colour, width);
  shapes.back().style.is_axis_aligned = true;
}

void Drawing::circle(const Disc& disc, Colour colour, double width) {
  shapes.push_back({.shape = {.kind = ShapeKind::Circle,
                              .colour = colour,
                              .points = {disc.centre},
                              .radius = disc.radius},
                    .style = {.width = width}});
}

void Drawing::area(std::vector<Vec2> corners, Colour colour) {
  shapes.push_back(
      {.shape = {.kind = ShapeKind::Area, .colour = colour, .points = std::move(corners)}});
}

void Drawing::rectangle(Vec2 corner, Vec2 opposite, Colour colour) {
  area(rectangle_corners(corner, opposite), colour);
  shapes.back().style.is_axis_aligned = true;
}

void Drawing::disc(const Disc& disc, Colour colour, double blur) {
  shapes.push_back({.shape = {.kind = ShapeKind::Disc,
                              .colour = colour,
                              .points = {disc.centre},
                              .radius = disc.radius},
                    .style = {.blur = blur}});
}

void Drawing::number(Vec2 centre, std::uint32_t value, double height, Colour colour) {
  shapes.push_back({.shape = {.kind = ShapeKind::Text,
                              .colour = colour,
                              .points = {centre},
                              .text = std::to_string(value)},
                    .style = {.text_height = height}});
}

}  // namespace omnipitch
