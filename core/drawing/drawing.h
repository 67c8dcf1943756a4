#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/math/geometry.h"
#include "omnipitch/core/model/canvas.h"

namespace omnipitch {

/// What a `Shape` leaves open. An agent's shapes have none of this, and get the viewer's defaults.
struct ShapeStyle {
  double width = 0.0;        // m; of a Path's or a Circle's line
  double blur = 0.0;         // m beyond a Disc's rim, over which it fades to nothing
  double text_height = 0.0;  // m; Text is digits, in bold, and centred on its point
  bool round_ends = false;   // of a Path; otherwise they are cut off at its points
  /// An Area that is a rectangle along the axes, or a Path along them with square ends.
  /// A painter may move it onto whole pixels, so that it is sharp and leaves no seams.
  bool is_axis_aligned = false;
};

struct StyledShape {
  Shape shape;
  ShapeStyle style;
};

/// Shapes to be painted in order, in m in the field's frame. This is all that a painter knows.
struct Drawing {
  std::vector<StyledShape> shapes;

  void path(std::vector<Vec2> points, Colour colour, double width);
  /// All points within `radius` of the segment.
  void capsule(const Segment& segment, double radius, Colour colour);
  /// A line along the x or the y axis.
  void axis_line(Vec2 from, Vec2 to, Colour colour, double width);
  void rectangle_outline(Vec2 corner, Vec2 opposite, Colour colour, double width);
  void circle(const Disc& disc, Colour colour, double width);

  /// A convex polygon.
  void area(std::vector<Vec2> corners, Colour colour);
  void rectangle(Vec2 corner, Vec2 opposite, Colour colour);
  void disc(const Disc& disc, Colour colour, double blur = 0.0);

  void number(Vec2 centre, std::uint32_t value, double height, Colour colour);
};

/// From the field, with y upwards, to a picture, with y downwards.
struct PixelTransform {
  Vec2 origin;         // pixels; where the field's origin lies
  double scale = 1.0;  // pixels in a metre

  [[nodiscard]] Vec2 to_pixels(Vec2 point) const {
    return origin + Vec2{point.x, -point.y} * scale;
  }
};

}  // namespace omnipitch
