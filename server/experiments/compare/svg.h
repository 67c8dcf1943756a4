#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "omnipitch/core/drawing/drawing.h"

namespace omnipitch {

/// `words` as the content of an XML or HTML element.
[[nodiscard]] std::string xml_text(std::string_view words);

enum class LineCap : std::uint8_t { Round, Butt, Square };

/// An SVG element's attributes. Sizes are in pixels.
struct SvgStyle {
  std::optional<Colour> fill;
  std::optional<Colour> stroke;
  double width = 1.0;
  LineCap cap = LineCap::Round;
  bool dashed = false;
  bool crisp = false;  // on whole pixels, without smoothing
};

enum class TextAnchor : std::uint8_t { Start, Middle, End };

struct SvgTextStyle {
  Colour colour;
  double size = 13.0;  // pixels
  bool bold = false;
  TextAnchor anchor = TextAnchor::Start;
};

/// Writes an SVG picture. Points are in pixels from the top left.
class Svg {
 public:
  /// With a white background, so that it is also legible on a dark page.
  Svg(Vec2 size, std::string_view title);

  /// Shapes in the field's frame.
  void paint(const Drawing& drawing, const PixelTransform& transform);

  void rectangle(Vec2 corner, Vec2 size, const SvgStyle& style);
  void circle(Vec2 centre, double radius, const SvgStyle& style);
  void polyline(std::span<const Vec2> points, const SvgStyle& style);
  void line(Vec2 from, Vec2 to, const SvgStyle& style);
  /// `point` is on the baseline.
  void text(Vec2 point, std::string_view words, const SvgTextStyle& style);

  /// What is drawn between these two stays within the rectangle.
  void begin_clip(Vec2 corner, Vec2 size);
  void end_clip();

  [[nodiscard]] std::string document() const { return text_ + "</svg>\n"; }

 private:
  void paint(const Shape& shape, const ShapeStyle& style, const PixelTransform& transform);
  void paint_as_one_path(std::span<const StyledShape> areas, const PixelTransform& transform);
  void blurred_disc(const Disc& disc, double blur, Colour colour);
  void finish_element(const SvgStyle& style);

  std::string text_;
  int last_id_ = 0;  // of clip paths and gradients
};

}  // namespace omnipitch
