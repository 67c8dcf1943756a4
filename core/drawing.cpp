#include "omnipitch/core/drawing.h"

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

Layer& Canvas::layer(std::string_view name) {
  for (Layer& existing : layers) {
    if (existing.name == name) return existing;
  }
  return layers.emplace_back(Layer{.name = std::string(name)});
}

}  // namespace omnipitch
