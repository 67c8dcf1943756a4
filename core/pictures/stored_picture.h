#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace omnipitch {

/// The samples of a picture file as they were stored, with no gamma or colour profile applied.
struct StoredPicture {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t colours = 1;      // 1 for grey, 3 for RGB
  bool has_alpha = false;         // one more sample after a pixel's colours
  std::uint32_t white = 255;      // the largest sample; above 255, each takes two bytes, high first
  std::uint32_t orientation = 1;  // how to show it, from 1 to 8 as in Exif; 1 is as stored
  std::vector<std::uint8_t> bytes;  // row after row, from the top

  [[nodiscard]] std::size_t samples_per_pixel() const { return colours + (has_alpha ? 1 : 0); }
  [[nodiscard]] std::size_t bytes_per_sample() const { return white > 255 ? 2 : 1; }
  [[nodiscard]] std::size_t row_size() const {
    return width * samples_per_pixel() * bytes_per_sample();
  }
  [[nodiscard]] std::uint32_t sample(std::size_t index) const {
    return white > 255 ? bytes[2 * index] * 256U + bytes[2 * index + 1] : bytes[index];
  }
};

/// In pixels. A header that claims more is refused before any pixel is read.
struct PictureLimits {
  std::uint32_t shortest_side = 1;
  std::uint32_t longest_side = 1'000'000;
  std::uint64_t most_pixels = UINT64_MAX;
};

/// Reads a PNG, JPEG, BMP, PGM or PPM file, known by its first bytes. Throws `InputError`.
[[nodiscard]] StoredPicture decode_picture(std::string_view file, const PictureLimits& limits);

}  // namespace omnipitch
