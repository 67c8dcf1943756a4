#include "omnipitch/server/experiments/compare/svg.h"

#include <array>

#include <fmt/core.h>

#include "omnipitch/core/drawing/palette.h"
#include "omnipitch/core/math/geometry.h"

namespace omnipitch {
namespace {

constexpr double invisible_bend = 0.15;  // pixels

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

/// Whether both are opaque areas of four corners that look the same.
bool can_share_path(const StyledShape& a, const StyledShape& b) {
  const auto is_block = [](const Shape& shape) {
    return shape.kind == ShapeKind::Area && shape.points.size() == 4 && shape.colour.alpha == 255;
  };
  const auto channels = [](Colour colour) {
    return std::array{colour.red, colour.green, colour.blue};
  };
  return is_block(a.shape) && is_block(b.shape) &&
         channels(a.shape.colour) == channels(b.shape.colour) &&
         a.style.is_axis_aligned == b.style.is_axis_aligned;
}

/// Whether one straight stroke can stand for all of `points`.
bool is_straight(std::span<const Vec2> points) {
  const Segment chord{points.front(), points.back()};
  return std::ranges::all_of(points,
                             [&](Vec2 point) { return distance(chord, point) < invisible_bend; });
}

}  // namespace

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
  for (std::span<const StyledShape> rest = drawing.shapes; !rest.empty();) {
    const auto is_alike = [&](const StyledShape& next) {
      return can_share_path(rest.front(), next);
    };
    const auto alike =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, is_alike) - rest.begin());
    if (alike > 1) {
      paint_as_one_path(rest.first(alike), transform);
    } else {
      paint(rest.front().shape, rest.front().style, transform);
    }
    rest = rest.subspan(std::max<std::size_t>(alike, 1));
  }
}

/// A map has tens of thousands of blocks, which take a sixth of the bytes this way.
void Svg::paint_as_one_path(std::span<const StyledShape> areas, const PixelTransform& transform) {
  const bool is_axis_aligned = areas.front().style.is_axis_aligned;
  const auto out = std::back_inserter(text_);
  text_ += R"(<path d=")";
  for (const StyledShape& area : areas) {
    const std::vector<Vec2>& corners = area.shape.points;
    if (is_axis_aligned) {
      const Vec2 first = transform.to_pixels(corners[0]);
      const Vec2 opposite = transform.to_pixels(corners[2]);
      fmt::format_to(out, "M{0:.0f} {1:.0f}H{2:.0f}V{3:.0f}H{0:.0f}z",
                     std::min(first.x, opposite.x), std::min(first.y, opposite.y),
                     std::max(first.x, opposite.x), std::max(first.y, opposite.y));
      continue;
    }
    text_ += 'M';
    for (const Vec2 corner : corners) {
      const Vec2 pixel = transform.to_pixels(corner);
      fmt::format_to(out, "{:.1f} {:.1f} ", pixel.x, pixel.y);
    }
    text_.back() = 'z';
  }
  text_ += '"';
  finish_element({.fill = areas.front().shape.colour, .crisp = is_axis_aligned});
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
