#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace omnipitch {

struct PngLayout {
  std::uint32_t width = 1;
  std::uint32_t height = 1;
  int depth = 8;    // bits in a sample
  int colours = 1;  // samples in a pixel: grey, grey and alpha, RGB, or RGBA
  bool is_interlaced = false;
  std::vector<std::uint8_t> palette;  // greys, for which the samples are then indices
  std::vector<std::uint8_t> opacity;  // of the palette's first entries
  double gamma = 0.0;                 // stated in the file, unless it is 0
};

/// A PNG file, written by libpng. `samples` has a byte for each, or two for 16 bits, high first.
[[nodiscard]] std::string png_of(const PngLayout& layout, std::vector<std::uint8_t> samples);

}  // namespace omnipitch
