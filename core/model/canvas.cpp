#include "omnipitch/core/model/canvas.h"

#include <algorithm>
#include <utility>

namespace omnipitch {

void Layer::line(Vec2 from, Vec2 to, Colour colour) { path({from, to}, colour); }

void Layer::path(std::vector<Vec2> points, Colour colour) {
  shapes.push_back({.kind = ShapeKind::Path, .colour = colour, .points = std::move(points)});
}

void Layer::area(std::vector<Vec2> corners, Colour colour) {
  shapes.push_back({.kind = ShapeKind::Area, .colour = colour, .points = std::move(corners)});
}

void Layer::circle(Vec2 centre, double radius, Colour colour) {
  shapes.push_back(
      {.kind = ShapeKind::Circle, .colour = colour, .points = {centre}, .radius = radius});
}

void Layer::disc(Vec2 centre, double radius, Colour colour) {
  shapes.push_back(
      {.kind = ShapeKind::Disc, .colour = colour, .points = {centre}, .radius = radius});
}

void Layer::text(Vec2 position, std::string words, Colour colour) {
  shapes.push_back(
      {.kind = ShapeKind::Text, .colour = colour, .points = {position}, .text = std::move(words)});
}

std::optional<std::string> find_fault(const Layer& layer) {
  const auto is_finite = [](Vec2 point) { return std::isfinite(point.x + point.y); };
  for (std::size_t i = 0; i < layer.shapes.size(); ++i) {
    const Shape& shape = layer.shapes[i];
    const bool needs_point = shape.kind != ShapeKind::Path && shape.kind != ShapeKind::Area;
    if (needs_point && shape.points.empty()) return "shape " + std::to_string(i) + " has no point";
    if (!std::isfinite(shape.radius) || !std::ranges::all_of(shape.points, is_finite)) {
      return "shape " + std::to_string(i) + " has a number that is not finite";
    }
  }
  return std::nullopt;
}

Layer& Canvas::layer(std::string_view name) {
  for (Layer& existing : layers) {
    if (existing.name == name) return existing;
  }
  return layers.emplace_back(Layer{.name = std::string(name)});
}

}  // namespace omnipitch
