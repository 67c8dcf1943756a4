#include "omnipitch/viewer/web/content/encoding.h"

#include <zlib.h>

namespace omnipitch::web {
namespace {

constexpr std::size_t longest_text = 240;  // bytes of a drawn one

const char* kind_name(ShapeKind kind) {
  switch (kind) {
    case ShapeKind::Area: return "area";
    case ShapeKind::Circle: return "circle";
    case ShapeKind::Disc: return "disc";
    case ShapeKind::Text: return "text";
    case ShapeKind::Path: break;
  }
  return "path";
}

}  // namespace

std::string text_of(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string compressed(const Json& value) {
  const std::string text = text_of(value);
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(bytes.data()), &size,
               reinterpret_cast<const Bytef*>(text.data()), text.size()) != Z_OK) {
    throw std::bad_alloc();  // with that much room, there is no other cause
  }
  bytes.resize(size);
  return bytes;
}

std::string css_colour(Colour colour) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text = "#";
  for (const unsigned channel : {colour.red, colour.green, colour.blue, colour.alpha}) {
    text += digits[channel / 16];
    text += digits[channel % 16];
  }
  return text;
}

void add_shape(Json& list, const Shape& shape, const ShapeStyle& style, double steps_per_metre) {
  bool is_drawable = !shape.points.empty();
  const auto rounded = [&](double metres) {
    const double length = std::round(metres * steps_per_metre) / steps_per_metre;
    is_drawable = is_drawable && std::isfinite(length);
    return length + 0.0;  // not -0, which is longer
  };

  Json::array_t points;
  points.reserve(2 * shape.points.size());
  for (const Vec2 point : shape.points) {
    points.emplace_back(rounded(point.x));
    points.emplace_back(rounded(point.y));
  }
  Json entry;
  entry["kind"] = kind_name(shape.kind);
  entry["colour"] = css_colour(shape.colour);
  entry["points"] = std::move(points);
  if (shape.radius > 0) entry["radius"] = rounded(shape.radius);
  if (!shape.text.empty()) entry["text"] = shape.text.substr(0, longest_text);
  if (style.width > 0) entry["width"] = rounded(style.width);
  if (style.blur > 0) entry["blur"] = rounded(style.blur);
  if (style.text_height > 0) entry["height"] = rounded(style.text_height);
  if (style.round_ends) entry["round"] = true;
  if (style.is_axis_aligned) entry["aligned"] = true;
  if (is_drawable) list.push_back(std::move(entry));
}

}  // namespace omnipitch::web
