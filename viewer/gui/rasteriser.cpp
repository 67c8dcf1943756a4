#include "omnipitch/viewer/gui/rasteriser.h"

#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

constexpr std::uint32_t opaque = 256;

/// The pixels from `first` up to, but without, `end`, along one axis.
struct Extent {
  int first = 0;
  int end = 0;

  /// The first of them whose centre is not before `edge`. Two triangles that share an edge
  /// therefore never share a pixel, and leave no gap.
  [[nodiscard]] int first_after(float edge) const {
    const float place =
        std::min(static_cast<float>(end), std::max(static_cast<float>(first), edge - 0.5F));
    const int whole = static_cast<int>(place);
    return whole + static_cast<int>(place > static_cast<float>(whole));
  }
};

struct Target {
  Image& image;
  Extent columns;
  Extent rows;
};

/// From the top down.
struct Triangle {
  const ImDrawVert* top;
  const ImDrawVert* middle;
  const ImDrawVert* bottom;
};

/// A value that varies linearly over a triangle.
class Gradient {
 public:
  template <class ValueOf>
  Gradient(const Triangle& triangle, ValueOf value_of)
      : origin_(triangle.top->pos), at_origin_(value_of(*triangle.top)) {
    const ImVec2 a{triangle.middle->pos.x - origin_.x, triangle.middle->pos.y - origin_.y};
    const ImVec2 b{triangle.bottom->pos.x - origin_.x, triangle.bottom->pos.y - origin_.y};
    const float rise_a = value_of(*triangle.middle) - at_origin_;
    const float rise_b = value_of(*triangle.bottom) - at_origin_;
    const float inverse = 1 / (a.x * b.y - a.y * b.x);
    slope_ = {(rise_a * b.y - rise_b * a.y) * inverse, (rise_b * a.x - rise_a * b.x) * inverse};
    origin_ = {origin_.x - 0.5F, origin_.y - 0.5F};
  }

  /// At that pixel's centre, and within 0 and `most`.
  [[nodiscard]] float at(int x, int y, float most) const {
    const float value = at_origin_ + slope_.y * (static_cast<float>(y) - origin_.y) +
                        slope_.x * (static_cast<float>(x) - origin_.x);
    return std::min(most, std::max(0.0F, value));
  }

 private:
  ImVec2 origin_;
  float at_origin_;
  ImVec2 slope_;
};

struct Edge {
  Edge(const ImDrawVert* upper, const ImDrawVert* lower)
      : start(upper->pos), slope((lower->pos.x - start.x) / (lower->pos.y - start.y)) {}

  [[nodiscard]] float x_at(float y) const { return start.x + slope * (y - start.y); }

  ImVec2 start;
  float slope;
};

/// Calls `fill(row, y, first, end)` for each row of pixels within the triangle.
template <class Fill>
void scan(const Triangle& triangle, const Target& target, Fill fill) {
  const auto [top, middle, bottom] = triangle;
  const Edge long_edge(top, bottom);
  const Edge upper(top, middle);
  const Edge lower(middle, bottom);
  const int bend = target.rows.first_after(middle->pos.y);
  const int end = target.rows.first_after(bottom->pos.y);
  for (int y = target.rows.first_after(top->pos.y); y < end; ++y) {
    const float centre = static_cast<float>(y) + 0.5F;
    const int one = target.columns.first_after(long_edge.x_at(centre));
    const int other = target.columns.first_after((y < bend ? upper : lower).x_at(centre));
    fill(target.image.pixels.data() + static_cast<std::ptrdiff_t>(y) * target.image.width, y,
         std::min(one, other), std::max(one, other));
  }
}

/// Red and blue are blended in one multiplication. `weight` runs up to `opaque`.
std::uint32_t blended(std::uint32_t under, std::uint32_t over, std::uint32_t weight) {
  const auto blend = [&](std::uint32_t mask) {
    return (((over & mask) * weight + (under & mask) * (opaque - weight)) >> 8U) & mask;
  };
  return blend(0xff00ffU) | blend(0x00ff00U);
}

std::uint32_t pixel_of(ImU32 colour) {
  const auto channel = [&](unsigned shift) { return (colour >> shift) & 0xffU; };
  return channel(IM_COL32_R_SHIFT) << 16U | channel(IM_COL32_G_SHIFT) << 8U |
         channel(IM_COL32_B_SHIFT);
}

float weight_of(const ImDrawVert& vertex) {
  return static_cast<float>((vertex.col >> IM_COL32_A_SHIFT) & 0xffU) * opaque / 255;
}

/// Between the four nearest texels, from 0 to 1. `x` and `y` leave room for the next texel.
float sample(const Atlas& atlas, float x, float y) {
  const int column = static_cast<int>(x);
  const int row = static_cast<int>(y);
  const auto between = [](float a, float b, float share) { return a + (b - a) * share; };
  const auto along = [&](std::ptrdiff_t line) {
    const std::uint8_t* texel = atlas.alpha + line * atlas.width + column;
    return between(texel[0], texel[1], x - static_cast<float>(column));
  };
  return between(along(row), along(row + 1), y - static_cast<float>(row)) / 255;
}

void fill_glyph(const Triangle& triangle, const Atlas& atlas, const Target& target) {
  const std::uint32_t colour = pixel_of(triangle.top->col);
  const float weight = weight_of(*triangle.top);
  const auto width = static_cast<float>(atlas.width);
  const auto height = static_cast<float>(atlas.height);
  const Gradient u(triangle, [&](const ImDrawVert& vertex) { return vertex.uv.x * width - 0.5F; });
  const Gradient v(triangle, [&](const ImDrawVert& vertex) { return vertex.uv.y * height - 0.5F; });
  scan(triangle, target, [&](std::uint32_t* row, int y, int first, int end) {
    for (int x = first; x < end; ++x) {
      const float cover = sample(atlas, u.at(x, y, width - 2), v.at(x, y, height - 2));
      row[x] = blended(row[x], colour, static_cast<int>(weight * cover));
    }
  });
}

void fill_evenly(const Triangle& triangle, const Target& target) {
  const std::uint32_t colour = pixel_of(triangle.top->col);
  const auto weight = static_cast<std::uint32_t>(weight_of(*triangle.top));
  scan(triangle, target, [=](std::uint32_t* row, int, int first, int end) {
    if (weight == opaque) {
      std::fill(row + first, row + end, colour);
    } else {
      for (int x = first; x < end; ++x) row[x] = blended(row[x], colour, weight);
    }
  });
}

void fill_fading(const Triangle& triangle, const Target& target) {
  const std::uint32_t colour = pixel_of(triangle.top->col);
  const Gradient weight(triangle, weight_of);
  scan(triangle, target, [=](std::uint32_t* row, int y, int first, int end) {
    for (int x = first; x < end; ++x) {
      row[x] = blended(row[x], colour, static_cast<int>(weight.at(x, y, opaque)));
    }
  });
}

void fill_triangle(Triangle triangle, const Atlas& atlas, const Target& target) {
  auto& [top, middle, bottom] = triangle;
  if (middle->pos.y < top->pos.y) std::swap(top, middle);
  if (bottom->pos.y < middle->pos.y) std::swap(middle, bottom);
  if (middle->pos.y < top->pos.y) std::swap(top, middle);
  if (target.rows.first_after(top->pos.y) == target.rows.first_after(bottom->pos.y)) return;

  if (top->uv.y != bottom->uv.y) {
    fill_glyph(triangle, atlas, target);
  } else if (top->col == middle->col && top->col == bottom->col) {
    fill_evenly(triangle, target);
  } else {
    fill_fading(triangle, target);
  }
}

Extent extent_within(float from, float to, int size) {
  const Extent all{.end = size};
  return {.first = all.first_after(from), .end = all.first_after(std::max(from, to))};
}

}  // namespace

void rasterise(const ImDrawData& frame, const Atlas& atlas, Image& image) {
  for (int index = 0; index < frame.CmdListsCount; ++index) {
    const ImDrawList& list = *frame.CmdLists[index];
    for (const ImDrawCmd& command : list.CmdBuffer) {
      const ImVec4& clip = command.ClipRect;
      const Target target{.image = image,
                          .columns = extent_within(clip.x, clip.z, image.width),
                          .rows = extent_within(clip.y, clip.w, image.height)};
      const ImDrawVert* vertices = list.VtxBuffer.Data + command.VtxOffset;
      const ImDrawIdx* corner = list.IdxBuffer.Data + command.IdxOffset;
      for (const ImDrawIdx* end = corner + command.ElemCount; corner < end; corner += 3) {
        fill_triangle({vertices + corner[0], vertices + corner[1], vertices + corner[2]}, atlas,
                      target);
      }
    }
  }
}

}  // namespace omnipitch::viewer
