#include "omnipitch/server/experiments/compare/svg.h"

#include <array>

#include <fmt/core.h>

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
  rectangle({}, size, {.fill = "white"});
}

void Svg::rectangle(Vec2 corner, Vec2 size, const Paint& paint) {
  text_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", corner.x,
                       corner.y, size.x, size.y);
  finish_shape(paint);
}

void Svg::circle(Vec2 centre, double radius, const Paint& paint) {
  text_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}")", centre.x, centre.y, radius);
  finish_shape(paint);
}

void Svg::polyline(std::span<const Vec2> points, const Paint& paint) {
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
  finish_shape(paint);
}

void Svg::line(Vec2 from, Vec2 to, const Paint& paint) { polyline(std::array{from, to}, paint); }

void Svg::text(Vec2 point, std::string_view words, const Lettering& lettering) {
  text_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{:g}" fill="{}"{}{}>{}</text>)"
                       "\n",
                       point.x, point.y, lettering.size, lettering.colour,
                       lettering.bold ? R"( font-weight="bold")" : "",
                       lettering.ends_at_point ? R"( text-anchor="end")" : "", xml_text(words));
}

void Svg::begin_clip(Vec2 corner, Vec2 size) {
  text_ += fmt::format(R"(<clipPath id="clip{}">)", ++clips_);
  rectangle(corner, size, {.fill = "black"});
  text_ += fmt::format("</clipPath><g clip-path=\"url(#clip{})\">\n", clips_);
}

void Svg::end_clip() { text_ += "</g>\n"; }

void Svg::finish_shape(const Paint& paint) {
  text_ += fmt::format(R"( fill="{}")", paint.fill);
  if (paint.stroke != "none")
    text_ += fmt::format(R"( stroke="{}" stroke-width="{:.3g}")", paint.stroke, paint.width);
  if (paint.opacity < 1.0) text_ += fmt::format(R"( opacity="{:g}")", paint.opacity);
  if (paint.dashed) text_ += R"( stroke-dasharray="5 5")";
  text_ += "/>\n";
}

}  // namespace omnipitch
