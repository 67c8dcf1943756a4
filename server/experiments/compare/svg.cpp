#include "omnipitch/server/experiments/compare/svg.h"

#include <array>

#include <fmt/core.h>

#include "omnipitch/core/drawing/palette.h"
#include "omnipitch/core/math/geometry.h"

namespace omnipitch {
namespace {

constexpr double invisible_bend = 0.15;  // pixels

std::string xml_text(std::string_view words) {
  std::string text;
  for (const char letter : words) {
    switch (letter) {
      case '&': text += "&amp;"; break;
      case '<': text += "&lt;"; break;
      case '>': text += "&gt;"; break;
      default: text += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return text;
}

std::string css_colour(Colour colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

/// The attribute `name`, which is "fill" or "stroke", and its opacity.
std::string colour_attributes(std::string_view name, Colour colour) {
  std::string text = fmt::format(R"( {}="{}")", name, css_colour(colour));
  if (colour.alpha < 255)
    text += fmt::format(R"( {}-opacity="{:.2f}")", name, colour.alpha / 255.0);
  return text;
}

std::string_view attribute_of(LineCap cap) {
  switch (cap) {
    case LineCap::Butt: return R"( stroke-linecap="butt")";
    case LineCap::Square: return R"( stroke-linecap="square" stroke-linejoin="miter")";
    case LineCap::Round: break;  // the document's default
  }
  return "";
}

std::string_view attribute_of(TextAnchor anchor) {
  switch (anchor) {
    case TextAnchor::Middle: return R"( text-anchor="middle")";
    case TextAnchor::End: return R"( text-anchor="end")";
    case TextAnchor::Start: break;
  }
  return "";
}

SvgStyle line_style(Colour colour, const ShapeStyle& style, double scale) {
  const double width = style.width * scale;
  if (style.is_axis_aligned) {
    return {.stroke = colour,
            .width = std::max(1.0, std::round(width)),
            .cap = LineCap::Square,
            .crisp = true};
  }
  return {
      .stroke = colour, .width = width, .cap = style.round_ends ? LineCap::Round : LineCap::Butt};
}

/// Whether one straight stroke can stand for all of `points`.
bool is_straight(std::span<const Vec2> points) {
  const Segment chord{points.front(), points.back()};
  return std::ranges::all_of(points,
                             [&](Vec2 point) { return distance(chord, point) < invisible_bend; });
}

}  // namespace

Svg::Svg(Vec2 size, std::string_view title)
    : text_(
          fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
                      R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="Helvetica, Arial, sans-serif" )"
                      R"(stroke-linecap="round" stroke-linejoin="round"><title>{2}</title>)"
                      "\n",
                      size.x, size.y, xml_text(title))) {
  rectangle({}, size, {.fill = palette::white});
}

void Svg::paint(const Drawing& drawing, const PixelTransform& transform) {
  for (const auto& [shape, style] : drawing.shapes) paint(shape, style, transform);
}

void Svg::paint(const Shape& shape, const ShapeStyle& style, const PixelTransform& transform) {
  if (shape.points.empty()) return;
  std::vector<Vec2> points = shape.points;
  for (Vec2& point : points) point = transform.to_pixels(point);
  const double scale = transform.scale;
  const double radius = shape.radius * scale;

  switch (shape.kind) {
    case ShapeKind::Path: polyline(points, line_style(shape.colour, style, scale)); break;
    case ShapeKind::Area:
      polyline(points, {.fill = shape.colour, .crisp = style.is_axis_aligned});
      break;
    case ShapeKind::Circle:
      circle(points[0], radius, line_style(shape.colour, style, scale));
      break;
    case ShapeKind::Disc:
      if (style.blur > 0) {
        blurred_disc({points[0], radius}, style.blur * scale, shape.colour);
      } else {
        circle(points[0], radius, {.fill = shape.colour});
      }
      break;
    case ShapeKind::Text: {
      const double size = 0.85 * style.text_height * scale;  // a line is taller than its font size
      const Vec2 baseline = points[0] + Vec2{0.0, 0.36 * size};  // half the height of a digit
      text(baseline, shape.text,
           {.colour = shape.colour, .size = size, .bold = true, .anchor = TextAnchor::Middle});
      break;
    }
  }
}

void Svg::blurred_disc(const Disc& disc, double blur, Colour colour) {
  const double radius = disc.radius + blur;
  text_ += fmt::format(
      R"(<radialGradient id="blur{0}"><stop offset="{1:.2f}" stop-color="{2}" )"
      R"(stop-opacity="{3:.2f}"/><stop offset="1" stop-color="{2}" stop-opacity="0"/>)"
      R"svg(</radialGradient><circle cx="{4:.1f}" cy="{5:.1f}" r="{6:.1f}" fill="url(#blur{0})"/>)svg"
      "\n",
      ++last_id_, disc.radius / radius, css_colour(colour), colour.alpha / 255.0, disc.centre.x,
      disc.centre.y, radius);
}

void Svg::rectangle(Vec2 corner, Vec2 size, const SvgStyle& style) {
  text_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", corner.x,
                       corner.y, size.x, size.y);
  finish_element(style);
}

void Svg::circle(Vec2 centre, double radius, const SvgStyle& style) {
  text_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}")", centre.x, centre.y, radius);
  finish_element(style);
}

void Svg::polyline(std::span<const Vec2> points, const SvgStyle& style) {
  constexpr std::size_t longest_stroke = 200;  // points; it bounds the search
  if (points.size() < 2) return;
  text_ += R"(<polyline points=")";
  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool is_end = i == 0 || i + 1 == points.size() || i - kept == longest_stroke;
    if (!is_end && is_straight(points.subspan(kept, i - kept + 2))) continue;
    text_ += fmt::format("{:.1f},{:.1f} ", points[i].x, points[i].y);
    kept = i;
  }
  text_.back() = '"';
  finish_element(style);
}

void Svg::line(Vec2 from, Vec2 to, const SvgStyle& style) { polyline(std::array{from, to}, style); }

void Svg::text(Vec2 point, std::string_view words, const SvgTextStyle& style) {
  text_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{:.3g}"{}{}{}>{}</text>)"
                       "\n",
                       point.x, point.y, style.size, colour_attributes("fill", style.colour),
                       style.bold ? R"( font-weight="bold")" : "", attribute_of(style.anchor),
                       xml_text(words));
}

void Svg::begin_clip(Vec2 corner, Vec2 size) {
  text_ += fmt::format(R"(<clipPath id="clip{}">)", ++last_id_);
  rectangle(corner, size, {.fill = palette::black});
  text_ += fmt::format("</clipPath><g clip-path=\"url(#clip{})\">\n", last_id_);
}

void Svg::end_clip() { text_ += "</g>\n"; }

void Svg::finish_element(const SvgStyle& style) {
  text_ += style.fill ? colour_attributes("fill", *style.fill) : R"( fill="none")";
  if (style.stroke) {
    text_ +=
        fmt::format(R"({} stroke-width="{:.3g}"{})", colour_attributes("stroke", *style.stroke),
                    style.width, attribute_of(style.cap));
  }
  if (style.dashed) text_ += R"( stroke-dasharray="5 5")";
  if (style.crisp) text_ += R"( shape-rendering="crispEdges")";
  text_ += "/>\n";
}

}  // namespace omnipitch
