#pragma once

#include <span>
#include <string>
#include <string_view>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

/// How a shape is painted. Colours are CSS colours, and sizes are in pixels.
struct Paint {
  std::string_view fill = "none";
  std::string_view stroke = "none";
  double width = 1.0;
  double opacity = 1.0;
  bool dashed = false;
};

struct Lettering {
  std::string_view colour;
  double size = 13.0;
  bool bold = false;
  bool ends_at_point = false;  // rather than start there
};

/// Writes an SVG picture. Points are in pixels from the top left.
class Svg {
 public:
  /// With a white ground, so that it also reads on a dark page.
  Svg(Vec2 size, std::string_view title);

  void rectangle(Vec2 corner, Vec2 size, const Paint& paint);
  void circle(Vec2 centre, double radius, const Paint& paint);
  void polyline(std::span<const Vec2> points, const Paint& paint);
  void line(Vec2 from, Vec2 to, const Paint& paint);
  void text(Vec2 point, std::string_view words, const Lettering& lettering);

  /// What is drawn between these two stays within the rectangle.
  void begin_clip(Vec2 corner, Vec2 size);
  void end_clip();

  [[nodiscard]] std::string document() const { return text_ + "</svg>\n"; }

 private:
  void finish_shape(const Paint& paint);

  std::string text_;
  int clips_ = 0;
};

}  // namespace omnipitch
