#pragma once

#include <string>

#include "omnipitch/bridge/camera/picture.h"

namespace omnipitch::bridge {

// In pixels, for files and streams alike.
inline constexpr int shortest_picture_side = 16;
inline constexpr int longest_picture_side = 8192;

/// A picture file as viewers show it, so turned if its Exif data says so. Throws `InputError`.
[[nodiscard]] Picture read_picture(const std::string& path);

/// The bytes of a PNG file.
[[nodiscard]] std::string png_of(const Picture& picture);

}  // namespace omnipitch::bridge
