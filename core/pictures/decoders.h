#pragma once

#include "omnipitch/core/pictures/stored_picture.h"

// The parts of `decode_picture`. All but the last throw `InputError`.
namespace omnipitch::pictures {

[[nodiscard]] StoredPicture decode_netpbm(std::string_view file, const PictureLimits& limits);
[[nodiscard]] StoredPicture decode_png(std::string_view file, const PictureLimits& limits);
[[nodiscard]] StoredPicture decode_jpeg(std::string_view file, const PictureLimits& limits);
[[nodiscard]] StoredPicture decode_bmp(std::string_view file, const PictureLimits& limits);

/// For a picture that has all but its bytes.
void check_size(const StoredPicture& header, const PictureLimits& limits);

/// What the Exif segment of a JPEG file says, or else 1.
[[nodiscard]] std::uint32_t read_orientation(std::string_view jpeg);

}  // namespace omnipitch::pictures
