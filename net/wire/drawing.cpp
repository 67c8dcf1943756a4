#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

std::uint32_t pack_colour(Colour colour) {
  return std::uint32_t{colour.red} << 24U | std::uint32_t{colour.green} << 16U |
         std::uint32_t{colour.blue} << 8U | colour.alpha;
}

Colour unpack_colour(std::uint32_t colour) {
  const auto byte = [&](unsigned shift) { return static_cast<std::uint8_t>(colour >> shift); };
  return {.red = byte(24), .green = byte(16), .blue = byte(8), .alpha = byte(0)};
}

Offset<Shape> pack_shape(Builder& out, const omnipitch::Shape& shape) {
  const auto points = pack_structs(out, shape.points, [](omnipitch::Vec2 point) {
    return Point(static_cast<float>(point.x), static_cast<float>(point.y));
  });
  Offset<flatbuffers::String> text;
  if (!shape.text.empty()) text = out.CreateString(shape.text);
  return CreateShape(out, static_cast<ShapeKind>(shape.kind), pack_colour(shape.colour), points,
                     static_cast<float>(shape.radius), text);
}

omnipitch::Shape unpack_shape(const Shape& shape) {
  omnipitch::Shape result{.kind = unpack_enum<omnipitch::ShapeKind>(shape.kind(), "kind of shape"),
                          .colour = unpack_colour(shape.colour()),
                          .radius = shape.radius(),
                          .text = unpack(shape.text())};
  result.points.reserve(shape.points()->size());
  for (const Point* point : *shape.points()) result.points.push_back({point->x(), point->y()});
  return result;
}

}  // namespace

Offset<Layer> pack(Builder& out, const omnipitch::Layer& layer) {
  const auto name = out.CreateString(layer.name);
  return CreateLayer(out, name, pack_each(out, layer.shapes, pack_shape));
}

omnipitch::Layer unpack(const Layer& layer) {
  omnipitch::Layer result{.name = unpack(layer.name())};
  for (const Shape* shape : *layer.shapes()) result.shapes.push_back(unpack_shape(*shape));
  return result;
}

Offset<SeatDrawing> pack(Builder& out, const omnipitch::SeatDrawing& drawing) {
  return CreateSeatDrawing(out, drawing.seat, pack_each(out, drawing.canvas.layers));
}

omnipitch::SeatDrawing unpack(const SeatDrawing& drawing) {
  omnipitch::SeatDrawing result{.seat = drawing.seat()};
  unpack_each(drawing.layers(), result.canvas.layers);
  return result;
}

}  // namespace omnipitch::wire
