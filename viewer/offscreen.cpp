#include "omnipitch/viewer/offscreen.h"

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/viewer/gui/rasteriser.h"

namespace omnipitch::viewer {

Offscreen::Offscreen(const ScreenSize& size) : gui_(size.scale.value_or(1.0)) {
  const auto width = static_cast<int>(std::lround(size.width * gui_.scale()));
  const auto height = static_cast<int>(std::lround(size.height * gui_.scale()));
  if (std::max(width, height) > largest_image_side) {
    throw InputError(
        fmt::format("a picture of {} x {} pixels is too large; a side may have up to {}", width,
                    height, largest_image_side));
  }
  image_.resize(width, height);
}

const Image& Offscreen::draw(App& app, const Input& input, double seconds) {
  const Vec2 size{static_cast<double>(image_.width), static_cast<double>(image_.height)};
  // The layers and the length of a list are known only once they have been drawn.
  if (!std::exchange(is_laid_out_, true)) {
    for (int pass = 0; pass < 2; ++pass) app.draw(gui_, size, {}, 0.0);
  }
  rasterise(app.draw(gui_, size, input, seconds), gui_.atlas(), image_);
  return image_;
}

}  // namespace omnipitch::viewer
