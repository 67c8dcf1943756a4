#pragma once

#include <span>

#include "omnipitch/core/drawing/draw_world.h"
#include "omnipitch/viewer/field/camera.h"
#include "omnipitch/viewer/gui/text.h"

struct ImDrawList;

namespace omnipitch::viewer {

/// Draws smooth shapes on the field, into the current panel. Every place and size is in metres.
///
/// Any numbers are safe: shapes are clipped to the view, and one that is not finite is left out.
/// So is any amount: it has a budget of vertices and pixels, and draws nothing beyond that.
class Painter {
 public:
  explicit Painter(const Camera& camera);

  /// The length in metres that looks `count` points long.
  [[nodiscard]] double points(double count) const { return count * metres_per_point_; }
  /// The camera's scale and view, for asking core for shapes.
  [[nodiscard]] DrawOptions draw_options() const;
  [[nodiscard]] bool sees(const Disc& disc) const;
  [[nodiscard]] bool is_over_budget() const { return vertices_left_ <= 0 || pixels_left_ <= 0; }
  void reset_budget();

  void paint(const Drawing& drawing);
  void paint(const Shape& shape, const ShapeStyle& style);

  // For the viewer's own marks.
  void dashes(Vec2 from, Vec2 to, Colour colour, double width);
  void arrow(Vec2 from, Vec2 to, Colour colour, double width);
  /// A path that thins and fades towards its last point.
  void trail(std::span<const Vec2> places, Colour colour, double width);
  void circle(const Disc& disc, Colour colour, double width);
  /// The axis-aligned rectangle with these opposite corners, on whole pixels.
  void rectangle(Vec2 corner, Vec2 opposite, Colour colour);
  void disc(const Disc& disc, Colour colour);
  /// All points within `radius` of the segment.
  void capsule(const Segment& segment, double radius, Colour colour);
  /// Text of a fixed size on the screen, with a shadow.
  void label(Vec2 place, std::string_view text, const TextStyle& style);

 private:
  void styled_path(std::span<const Vec2> places, Colour colour, const ShapeStyle& style);
  void path(std::span<const Vec2> places, Colour colour, double width);
  /// A line along an axis, moved onto whole pixels so that it is crisp.
  void axis_line(Vec2 from, Vec2 to, Colour colour, double width);
  /// A convex polygon.
  void area(std::span<const Vec2> corners, Colour colour);
  /// A disc that fades to nothing over `blur` beyond its rim.
  void glow(const Disc& disc, double blur, Colour colour);
  /// Digits that grow with the zoom and move as smoothly as a shape.
  void number(Vec2 centre, std::string_view digits, double height, Colour colour);

  // These work in pixels.
  bool spend(std::size_t vertices, double pixels);
  bool trace_circle(const Disc& disc);
  void stroke_outline(Colour colour, double width);
  void stroke_run(Colour colour, double width, bool is_closed);
  void fill_outline(Colour colour);
  void fade_out(const Disc& solid, double blur, Colour colour);
  void join_strips(unsigned first, unsigned second, unsigned vertices);

  [[nodiscard]] Disc to_screen(const Disc& disc) const;

  const Camera& camera_;
  ImDrawList& list_;
  double scale_;  // pixels in a metre
  double metres_per_point_;
  Box guard_;  // the viewport, with room for a line's width
  double vertices_left_ = 0.0;
  double pixels_left_ = 0.0;
  std::vector<Vec2> outline_;  // of the current shape
  std::vector<Vec2> run_;      // a stretch of it that is in view
};

}  // namespace omnipitch::viewer
