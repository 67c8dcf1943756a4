#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/math/vec2.h"

namespace omnipitch {

struct Colour {
  std::uint8_t red = 255;
  std::uint8_t green = 255;
  std::uint8_t blue = 255;
  std::uint8_t alpha = 255;
};

enum class ShapeKind : std::uint8_t {
  Path,    // a line through `points`
  Area,    // the filled convex polygon with the corners `points`
  Circle,  // an outline of `radius` around the one point
  Disc,    // the same, filled
  Text,    // `text` at the one point
};

struct Shape {
  ShapeKind kind = ShapeKind::Path;
  Colour colour;
  std::vector<Vec2> points;  // m, in the field's frame
  double radius = 0.0;       // m
  std::string text;
};

/// Shapes that the viewer shows or hides together.
struct Layer {
  std::string name;
  std::vector<Shape> shapes;

  void line(Vec2 from, Vec2 to, Colour colour);
  void path(std::vector<Vec2> points, Colour colour);
  void area(std::vector<Vec2> corners, Colour colour);
  void circle(Vec2 centre, double radius, Colour colour);
  void disc(Vec2 centre, double radius, Colour colour);
  void text(Vec2 position, std::string words, Colour colour);
};

/// Names the first shape that cannot be drawn: one without points, or with a number not finite.
[[nodiscard]] std::optional<std::string> find_fault(const Layer& layer);

/// What one agent draws in one tick.
struct Canvas {
  std::deque<Layer> layers;  // a deque, so that adding one leaves references to the others valid

  /// The layer of that name, added if it is new.
  Layer& layer(std::string_view name);
};

}  // namespace omnipitch
