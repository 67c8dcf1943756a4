#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace omnipitch::viewer {

inline constexpr int smallest_image_side = 16;  // pixels
inline constexpr int largest_image_side = 8192;

struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> pixels;  // 0x00RRGGBB, row by row from the top

  void resize(int new_width, int new_height) {
    width = new_width;
    height = new_height;
    pixels.resize(static_cast<std::size_t>(width) * height);
  }

  /// Three bytes for each pixel.
  [[nodiscard]] std::vector<std::uint8_t> rgb() const {
    std::vector<std::uint8_t> bytes(3 * pixels.size());
    auto byte = bytes.begin();
    for (const std::uint32_t pixel : pixels) {
      for (const unsigned shift : {16U, 8U, 0U})
        *byte++ = static_cast<std::uint8_t>(pixel >> shift);
    }
    return bytes;
  }
};

/// Throws `InputError` if the file cannot be made, and another error if it cannot be filled.
void write_png(const Image& image, const std::string& path);

}  // namespace omnipitch::viewer
