#include "omnipitch/core/pictures/decoders.h"

namespace omnipitch::pictures {
namespace {

/// The number in `size` bytes at `offset`, or 0 beyond the end.
std::uint32_t number_at(std::string_view bytes, std::size_t offset, std::size_t size,
                        bool is_high_first) {
  if (offset + size > bytes.size()) return 0;
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const char byte = bytes[offset + (is_high_first ? i : size - 1 - i)];
    number = number << 8U | static_cast<std::uint8_t>(byte);
  }
  return number;
}

/// Exif data is laid out as a TIFF file, and the orientation is a tag in its first directory.
std::uint32_t orientation_in(std::string_view tiff) {
  constexpr std::uint32_t orientation_tag = 0x0112;
  constexpr std::size_t entry_size = 12;  // tag, type, count, and the value from byte 8 on
  const auto number = [&](std::size_t offset, std::size_t size) {
    return number_at(tiff, offset, size, tiff.starts_with("MM"));
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + i * entry_size;
    const std::uint32_t value = number(entry + 8, 2);
    if (number(entry, 2) == orientation_tag && value >= 1 && value <= 8) return value;
  }
  return 1;
}

}  // namespace

std::uint32_t read_orientation(std::string_view jpeg) {
  constexpr std::string_view exif_mark{"Exif\0\0", 6};
  constexpr std::uint32_t exif_segment = 0xFFE1;
  constexpr std::uint32_t first_scan = 0xFFDA;
  // A segment is a marker, a length that counts itself, and the contents.
  for (std::size_t start = 2; start + 4 <= jpeg.size();) {
    const std::uint32_t marker = number_at(jpeg, start, 2, /*is_high_first=*/true);
    const std::uint32_t length = number_at(jpeg, start + 2, 2, /*is_high_first=*/true);
    if (marker == first_scan || length < 2) break;
    const std::string_view contents = jpeg.substr(start + 4, length - 2);
    if (marker == exif_segment && contents.starts_with(exif_mark))
      return orientation_in(contents.substr(exif_mark.size()));
    start += 2 + length;
  }
  return 1;
}

}  // namespace omnipitch::pictures
