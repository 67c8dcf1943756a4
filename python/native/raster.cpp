#include "raster.h"

#include <algorithm>
#include <cmath>

#include "omnipitch/core/drawing/palette.h"

namespace omnipitch {
namespace {

/// The share of a pixel that a shape covers, if its centre is `depth` pixels inside the edge.
double coverage_of(double depth) { return depth + 0.5; }

Box bounding_box(const std::vector<Vec2>& points) {
  Box box{points.front(), points.front()};
  for (const Vec2 point : points) box.include(point);
  return box;
}

}  // namespace

Raster::Raster(std::size_t width, std::size_t height, const PixelTransform& transform,
               Colour background)
    : width_(width), height_(height), transform_(transform) {
  bytes_.reserve(3 * width * height);
  for (std::size_t pixel = 0; pixel < width * height; ++pixel)
    bytes_.insert(bytes_.end(), {background.red, background.green, background.blue});
}

template <class Coverage>
void Raster::blend(const Box& box, Colour colour, Coverage coverage_at) {
  const Box all{.high = {static_cast<double>(width_), static_cast<double>(height_)}};
  const Vec2 first = all.nearest_to(box.grown(1).low);
  const Vec2 end = all.nearest_to(box.grown(1).high);
  for (auto y = static_cast<std::size_t>(first.y); y < static_cast<std::size_t>(end.y); ++y) {
    for (auto x = static_cast<std::size_t>(first.x); x < static_cast<std::size_t>(end.x); ++x) {
      const double coverage =
          coverage_at(Vec2{static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5});
      if (!(coverage > 0)) continue;
      std::uint8_t* pixel = &bytes_[3 * (y * width_ + x)];
      const Colour blended = mixed({pixel[0], pixel[1], pixel[2]}, colour,
                                   std::min(coverage, 1.0) * colour.alpha / 255);
      pixel[0] = blended.red;
      pixel[1] = blended.green;
      pixel[2] = blended.blue;
    }
  }
}

void Raster::paint(const Drawing& drawing) {
  for (const auto& [shape, style] : drawing.shapes) paint(shape, style);
}

void Raster::paint(const Shape& shape, const ShapeStyle& style) {
  if (shape.points.empty()) return;
  std::vector<Vec2> points = shape.points;
  for (Vec2& point : points) point = transform_.to_pixels(point);
  const double width = style.width * transform_.scale;
  const Disc disc{points[0], shape.radius * transform_.scale};

  switch (shape.kind) {
    case ShapeKind::Path:
      for (std::size_t i = 1; i < points.size(); ++i)
        stroke({points[i - 1], points[i]}, width, shape.colour, style);
      break;
    case ShapeKind::Area:
      fill_polygon(std::move(points), shape.colour, style.is_axis_aligned);
      break;
    case ShapeKind::Circle: stroke_circle(disc, width, shape.colour); break;
    case ShapeKind::Disc: fill_disc(disc, style.blur * transform_.scale, shape.colour); break;
    case ShapeKind::Text: break;
  }
}

void Raster::stroke(const Segment& segment, double width, Colour colour, const ShapeStyle& style) {
  const auto [from, to] = segment;
  if (style.round_ends) {
    blend(bounding_box({from, to}).grown(width / 2), colour,
          [&](Vec2 pixel) { return coverage_of(width / 2 - distance(segment, pixel)); });
    return;
  }
  if (style.is_axis_aligned) width = std::max(1.0, std::round(width));
  const Vec2 along = unit(to - from) * width / 2;
  const Vec2 side = left_of(along);
  const Vec2 cap = style.is_axis_aligned ? along : Vec2{};
  fill_polygon({from - cap - side, to + cap - side, to + cap + side, from - cap + side}, colour,
               style.is_axis_aligned);
}

void Raster::fill_polygon(std::vector<Vec2> corners, Colour colour, bool snaps_to_pixels) {
  if (snaps_to_pixels) {
    // The bias keeps both edges of a line from rounding to one pixel when they lie on halves.
    constexpr double bias = 1e-6;
    for (Vec2& corner : corners)
      corner = {std::round(corner.x + bias), std::round(corner.y + bias)};
  }
  std::vector<Ray> edges;
  double twice_area = 0.0;  // its sign tells which side of the edges is the inside
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vec2 next = corners[(i + 1) % corners.size()];
    if (next != corners[i]) edges.push_back({corners[i], unit(next - corners[i])});
    twice_area += cross(corners[i], next);
  }
  if (twice_area == 0.0) return;

  const double inwards = twice_area > 0 ? 1.0 : -1.0;
  blend(bounding_box(corners), colour, [&](Vec2 pixel) {
    double depth = unlimited;
    for (const Ray& edge : edges)
      depth = std::min(depth, inwards * cross(edge.along, pixel - edge.origin));
    return coverage_of(depth);
  });
}

void Raster::fill_disc(const Disc& disc, double blur, Colour colour) {
  blend(Box{disc.centre, disc.centre}.grown(disc.radius + blur), colour, [&](Vec2 pixel) {
    const double depth = disc.radius - distance(disc.centre, pixel);
    return blur > 0 ? square(std::max(0.0, 1 + depth / blur)) : coverage_of(depth);
  });
}

void Raster::stroke_circle(const Disc& disc, double width, Colour colour) {
  blend(Box{disc.centre, disc.centre}.grown(disc.radius + width / 2), colour, [&](Vec2 pixel) {
    return coverage_of(width / 2 - std::abs(disc.radius - distance(disc.centre, pixel)));
  });
}

}  // namespace omnipitch
