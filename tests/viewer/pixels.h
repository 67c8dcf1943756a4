#pragma once

#include <algorithm>

#include "omnipitch/viewer/common/palette.h"
#include "omnipitch/viewer/field/camera.h"
#include "omnipitch/viewer/gui/image.h"

namespace omnipitch::viewer {

inline constexpr Colour magenta = rgb(0xff00ff);  // which the viewer never uses itself

[[nodiscard]] inline std::uint32_t pixel_of(Colour colour) {
  return colour.red << 16U | colour.green << 8U | colour.blue;
}

[[nodiscard]] inline std::uint32_t pixel_at(const Image& image, Vec2 point) {
  return image.pixels.at(static_cast<std::size_t>(point.y) * image.width +
                         static_cast<std::size_t>(point.x));
}

[[nodiscard]] inline std::ptrdiff_t count_pixels(const Image& image, Colour colour) {
  return std::ranges::count(image.pixels, pixel_of(colour));
}

/// The view of a whole field that fills a picture of that size.
[[nodiscard]] inline Camera camera_for(const Pitch& pitch, Vec2 size) {
  Camera camera;
  camera.frame(World{.pitch = pitch}.bounds(), {.high = size});
  return camera;
}

}  // namespace omnipitch::viewer
