#pragma once

#include <string>

#include "omnipitch/bridge/camera/picture.h"

namespace omnipitch::bridge {

/// A PNG, JPEG or PPM file, with its pixels as they are stored. Throws `InputError`.
[[nodiscard]] Picture read_picture(const std::string& path);

/// The bytes of a PNG file.
[[nodiscard]] std::string png_of(const Picture& picture);

}  // namespace omnipitch::bridge
