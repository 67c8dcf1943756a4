#pragma once

#include <cstdint>
#include <string>

#include <zlib.h>

// Picture files that end soon after the size that they claim.
namespace omnipitch {

[[nodiscard]] inline std::string high_first(std::uint64_t value, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

[[nodiscard]] inline std::string low_first(std::uint64_t value, int size) {
  const std::string bytes = high_first(value, size);
  return {bytes.rbegin(), bytes.rend()};
}

/// In RGBA.
[[nodiscard]] inline std::string png_header(std::uint32_t side, int depth = 8) {
  const std::string chunk = "IHDR" + high_first(side, 4) + high_first(side, 4) +
                            high_first(depth, 1) + high_first(6, 1) + high_first(0, 3);
  const auto check = crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  return "\x89PNG\r\n\x1A\n" + high_first(13, 4) + chunk + high_first(check, 4) +
         high_first(1000, 4) + "IDAT";
}

/// In grey.
[[nodiscard]] inline std::string jpeg_header(std::uint32_t side) {
  return "\xFF\xD8\xFF\xC0" + high_first(11, 2) + "\x08" + high_first(side, 2) +
         high_first(side, 2) + high_first(0x01011100, 4);
}

/// In RGB. The rows follow from the bottom up, or with a negative height from the top down.
[[nodiscard]] inline std::string bmp_header(int width, int height) {
  return "BM" + low_first(0, 8) + low_first(54, 4) + low_first(40, 4) + low_first(width, 4) +
         low_first(height, 4) + low_first(1, 2) + low_first(24, 2) + std::string(24, '\0');
}

}  // namespace omnipitch
