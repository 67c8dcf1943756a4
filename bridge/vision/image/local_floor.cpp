#include "omnipitch/bridge/vision/image/local_floor.h"

#include <algorithm>
#include <array>

namespace omnipitch::bridge {
namespace {

/// Of each channel, in the square that reaches `reach` pixels from (x, y).
Rgb median_around(const Picture& picture, int x, int y, int reach) {
  constexpr std::size_t across = 9;  // samples
  const auto spread = [&](int middle, int size, std::size_t i) {
    const int first = std::clamp(middle - reach, 0, std::max(size - 1 - 2 * reach, 0));
    const int span = std::min(2 * reach, size - 1);
    return first + span * static_cast<int>(i) / static_cast<int>(across - 1);
  };
  std::array<std::array<std::uint8_t, across * across>, 3> levels{};
  for (std::size_t i = 0; i < across * across; ++i) {
    const std::size_t offset = picture.offset_of(spread(x, picture.width, i % across),
                                                 spread(y, picture.height, i / across));
    for (std::size_t channel = 0; channel < 3; ++channel)
      levels[channel][i] = picture.rgb[offset + channel];
  }
  const auto median = [](auto& all) {
    std::ranges::nth_element(all, all.begin() + all.size() / 2);
    return static_cast<double>(all[all.size() / 2]);
  };
  return {median(levels[0]), median(levels[1]), median(levels[2])};
}

}  // namespace

/// Each median covers 25 times a marker's area, so that a crowd of robots is still a minority.
void LocalFloor::update(const Picture& picture, double marker_width) {
  side_ = static_cast<int>(std::clamp(2 * marker_width, 48.0, 8192.0));
  columns_ = (picture.width + side_ - 1) / side_;
  tiles_.clear();
  for (int y = 0; y < picture.height; y += side_) {
    for (int x = 0; x < picture.width; x += side_)
      tiles_.push_back(median_around(picture, x + side_ / 2, y + side_ / 2, side_ * 5 / 4));
  }
}

}  // namespace omnipitch::bridge
