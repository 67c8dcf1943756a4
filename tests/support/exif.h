#pragma once

#include <string>

namespace omnipitch {

/// The JPEG file with an Exif segment that has just this orientation, in either byte order.
[[nodiscard]] inline std::string with_orientation(std::string jpeg, int orientation,
                                                  bool is_high_first = true) {
  const auto number = [&](int value, int size) {
    std::string bytes;
    for (int i = 0; i < size; ++i)
      bytes += static_cast<char>(value >> (8 * (is_high_first ? size - 1 - i : i)));
    return bytes;
  };
  const std::string tiff_header = (is_high_first ? "MM" : "II") + number(42, 2) + number(8, 4);
  const std::string entry =
      number(0x0112, 2) + number(3, 2) + number(1, 4) + number(orientation, 2) + number(0, 2);
  const std::string exif =
      std::string("Exif\0\0", 6) + tiff_header + number(1, 2) + entry + number(0, 4);
  return jpeg.insert(2, std::string("\xFF\xE1\0", 3) + static_cast<char>(exif.size() + 2) + exif);
}

}  // namespace omnipitch
