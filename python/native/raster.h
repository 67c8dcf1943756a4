#pragma once

#include <cstdint>
#include <vector>

#include "omnipitch/core/drawing/drawing.h"
#include "omnipitch/core/math/box.h"

namespace omnipitch {

/// An RGB picture on which shapes are painted with smooth edges. It has no font, and so leaves
/// text out.
class Raster {
 public:
  /// The size is in pixels.
  Raster(std::size_t width, std::size_t height, const PixelTransform& transform, Colour background);

  /// Three bytes for each pixel, row by row from the top.
  [[nodiscard]] const std::vector<std::uint8_t>& bytes() const { return bytes_; }

  void paint(const Drawing& drawing);

 private:
  void paint(const Shape& shape, const ShapeStyle& style);

  // These work in pixels.
  void stroke(const Segment& segment, double width, Colour colour, const ShapeStyle& style);
  void fill_polygon(std::vector<Vec2> corners, Colour colour, bool snaps_to_pixels);
  void fill_disc(const Disc& disc, double blur, Colour colour);
  void stroke_circle(const Disc& disc, double width, Colour colour);
  /// Blends `colour` into each pixel of the box by `coverage_at(its centre)`, clamped to 0 to 1.
  template <class Coverage>
  void blend(const Box& box, Colour colour, Coverage coverage_at);

  std::size_t width_;
  std::size_t height_;
  PixelTransform transform_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace omnipitch
